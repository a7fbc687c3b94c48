import { ts } from "ts-morph";
import { remember } from "../cache/cache.js";
import { type Diagnostic, error, type Staged } from "../model/diagnostic.js";
import { fileSnippet } from "../model/snippet.js";
import { banner, type TextFile } from "./files.js";

const OPTIONS: ts.CompilerOptions = {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.ESNext,
  newLine: ts.NewLineKind.LineFeed,
  moduleDetection: ts.ModuleDetectionKind.Force,
  stripInternal: true,
  // A list of each class's fields would only make bundles larger.
  useDefineForClassFields: false,
};

/** Strips the types from one file. Syntax errors can only come from a definition's own code. */
export function transpile(file: TextFile, kind: "code" | "types" = "code"): Staged<string> {
  return remember([import.meta.url, "ts-morph"], [kind, file.path, file.content], () => transpileAnew(file, kind));
}

function transpileAnew(file: TextFile, kind: "code" | "types"): Staged<string> {
  // Only later parts use the imports.
  const compilerOptions = { ...OPTIONS, verbatimModuleSyntax: /^\/\/ Part: imports$/m.test(file.content) };
  const options = { fileName: file.path, compilerOptions, reportDiagnostics: true };
  const { outputText, diagnostics = [] } = (kind === "code" ? ts.transpileModule : ts.transpileDeclaration)(
    file.content,
    options,
  );
  const snippet = fileSnippet(file.path, file.content);
  const describe = ({ messageText, start = 0 }: ts.Diagnostic): Diagnostic => {
    const place = snippet.locate(start);
    const line = file.content.split("\n")[place.line - 1]?.trim();
    return error(
      "render/typescript",
      `${ts.flattenDiagnosticMessageText(messageText, "\n")} In generated code: ${line}`,
      place,
    );
  };
  return { value: outputText, diagnostics: diagnostics.slice(0, 1).map(describe) };
}

/** A long file is divided by lines `// Part: …`, across which no type is named. Only a part that changed is transpiled again. */
function partsOf({ content }: TextFile): readonly string[] {
  return content.replace(/^\/\/.*/, "").split(/^(?=\/\/ Part: )/m);
}

/** `dist/`, from the package's source: JavaScript and declarations. */
export function renderDistribution(source: readonly TextFile[]): Staged<readonly TextFile[]> {
  const diagnostics: Diagnostic[] = [];
  const files = source
    .filter(({ path }) => path.startsWith("src/") && path.endsWith(".ts"))
    .flatMap((file) =>
      (["code", "types"] as const).map((kind) => {
        const results = partsOf(file).map((content) => transpile({ ...file, content }, kind));
        diagnostics.push(...results.flatMap((result) => result.diagnostics));
        const path = file.path.replace(/^src/, "dist").replace(/\.ts$/, kind === "code" ? ".js" : ".d.ts");
        return { path, content: `// ${banner(file.path)}\n${results.map(({ value }) => value).join("")}` };
      }),
    );
  return { value: files, diagnostics };
}
