import { resolve } from "node:path";
import { standardDeclarations, ts } from "#typescript";
import { present } from "../model/collections.js";
import { type Diagnostic, error } from "../model/diagnostic.js";
import { fileSnippet, type Snippet } from "../model/snippet.js";
import { type Program, RESOLUTION } from "./program.js";

/** No such folder exists: the files are in memory. */
const STANDARD_FOLDER = "/lanesmith-standard-declarations/";

/** The declarations are most of what is parsed, and a watcher or a bundler needs the same ones again and again. */
const parsed = new Map<string, ts.SourceFile>();

/** What the author's editor would say. Lowering checks types too, but only in the code that a kernel reaches. */
export function typeCheck(programs: readonly Program[]): readonly Diagnostic[] {
  if (programs.length === 0) return [];
  const modules = programs.flatMap((program) => [...program.modules]);
  const sources = new Map(modules.map(([name, { file }]) => [resolve(name), fileSnippet(name, file.text)]));
  const options: ts.CompilerOptions = {
    ...RESOLUTION,
    target: ts.ScriptTarget.ES2022,
    lib: ["lib.es2022.d.ts"],
    types: [],
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    libReplacement: false,
    paths: Object.fromEntries(programs.map(({ library }) => [library.specifier, [library.types]])),
  };
  const checker = ts.createProgram([...sources.keys()], options, hostFor(sources));
  return Array.from(sources).flatMap(([path, snippet]) =>
    checker
      .getSemanticDiagnostics(present(checker.getSourceFile(path), path))
      .map(({ messageText, start = 0 }) =>
        error("kernel/type", ts.flattenDiagnosticMessageText(messageText, "\n"), snippet.locate(start)),
      ),
  );
}

function hostFor(sources: ReadonlyMap<string, Snippet>): ts.CompilerHost {
  const standard = new Map(standardDeclarations().map(({ fileName, text }) => [STANDARD_FOLDER + fileName, text]));
  return {
    ...ts.createCompilerHost({}),
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
    getDefaultLibLocation: () => STANDARD_FOLDER,
    getSourceFile(name, options) {
      const own = sources.get(resolve(name));
      if (own) return ts.createSourceFile(name, own.text, options);
      const text = standard.get(name) ?? ts.sys.readFile(name);
      if (text === undefined) return undefined;
      if (parsed.get(name)?.text !== text) parsed.set(name, ts.createSourceFile(name, text, options));
      return parsed.get(name);
    },
  };
}
