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
};

/** Strips the types from one file. Syntax errors can only come from a definition's own code. */
export function transpile(file: TextFile, kind: "code" | "types" = "code"): Staged<string> {
  return remember([import.meta.url, "ts-morph"], [kind, file.path, file.content], () => transpileAnew(file, kind));
}

function transpileAnew(file: TextFile, kind: "code" | "types"): Staged<string> {
  const options = { fileName: file.path, compilerOptions: OPTIONS, reportDiagnostics: true };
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

/** `dist/`, from the package's source: JavaScript and declarations. */
export function renderDistribution(source: readonly TextFile[]): Staged<readonly TextFile[]> {
  const diagnostics: Diagnostic[] = [];
  const files = source
    .filter(({ path }) => path.startsWith("src/") && path.endsWith(".ts"))
    .flatMap((file) =>
      (["code", "types"] as const).map((kind) => {
        const result = transpile({ ...file, content: file.content.replace(/^\/\/.*/, "") }, kind);
        diagnostics.push(...result.diagnostics);
        const path = file.path.replace(/^src/, "dist").replace(/\.ts$/, kind === "code" ? ".js" : ".d.ts");
        return { path, content: `// ${banner(file.path)}\n${result.value}` };
      }),
    );
  return { value: files, diagnostics };
}
