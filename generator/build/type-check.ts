import { resolve } from "node:path";
import { Project, ts } from "ts-morph";
import { type Diagnostic, error } from "../model/diagnostic.js";
import { fileSnippet } from "../model/snippet.js";
import { type Program, RESOLUTION } from "./program.js";

/** What the author's editor would say. Lowering checks types too, but only in the code that a kernel reaches. */
export function typeCheck(programs: readonly Program[]): readonly Diagnostic[] {
  const compilerOptions: ts.CompilerOptions = {
    ...RESOLUTION,
    target: ts.ScriptTarget.ES2022,
    lib: ["lib.es2022.d.ts", "lib.es2025.float16.d.ts"],
    types: [],
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    libReplacement: false,
    paths: Object.fromEntries(programs.map(({ library }) => [library.specifier, [library.types]])),
  };
  const project = new Project({ compilerOptions });
  const modules = programs.flatMap((program) => [...program.modules]);
  // The text is that which was lowered, whatever the disk has by now. Nothing is saved.
  const sources = Array.from(
    new Map(modules.map(([name, { file }]) => [resolve(name), { name, text: file.text }])),
    ([path, { name, text }]) => ({
      snippet: fileSnippet(name, text),
      file: project.createSourceFile(path, text, { overwrite: true }),
    }),
  );
  return sources.flatMap(({ snippet, file }) =>
    project
      .getProgram()
      .getSemanticDiagnostics(file)
      .map(({ compilerObject: { messageText, start = 0 } }) =>
        error("kernel/type", ts.flattenDiagnosticMessageText(messageText, "\n"), snippet.locate(start)),
      ),
  );
}
