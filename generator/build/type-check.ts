import { resolve } from "node:path";
import { Project, ts } from "ts-morph";
import { type Diagnostic, error } from "../model/diagnostic.js";
import { fileSnippet } from "../model/snippet.js";
import { type Program, RESOLUTION } from "./program.js";

/** What the author's editor would say. Lowering checks types too, but only in the code that a kernel reaches. */
export function typeCheck(programs: readonly Program[]): readonly Diagnostic[] {
  const project = new Project({
    compilerOptions: {
      ...RESOLUTION,
      target: ts.ScriptTarget.ES2022,
      lib: ["lib.es2022.d.ts"],
      types: [],
      strict: true,
      noEmit: true,
      skipLibCheck: true,
      paths: Object.fromEntries(programs.map(({ library }) => [library.specifier, [library.types]])),
    },
  });
  const modules = new Map(programs.flatMap((program) => [...program.modules]));
  const files = Array.from(modules, ([name, { file }]) => ({
    snippet: fileSnippet(name, file.text),
    source: project.createSourceFile(resolve(name), file.text, { overwrite: true }).compilerNode,
  }));
  const checker = project.getProgram().compilerObject;
  return files.flatMap(({ snippet, source }) =>
    checker
      .getSemanticDiagnostics(source)
      .map(({ messageText, start = 0 }) =>
        error("kernel/type", ts.flattenDiagnosticMessageText(messageText, "\n"), snippet.locate(start)),
      ),
  );
}
