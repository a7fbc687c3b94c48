import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { BUILTIN_PRIMITIVES } from "../model/paths.js";
import { isAlgorithm, readFolders } from "./files.js";
import { type Parsed, parseDocuments } from "./parse.js";

// The built-in YAML is parsed when Lanesmith is built, so that commands need not. A file is known by its text,
// so one that has been edited since is parsed as any other is.

/** Beside the parser that wrote it. Code that runs from its source has none. */
const FILE = new URL("preparsed.json", import.meta.url);

let byText: ReadonlyMap<string, Parsed> | undefined;

export function preparsed(text: string): Parsed | undefined {
  byText ??= new Map(existsSync(FILE) ? JSON.parse(readFileSync(FILE, "utf8")) : []);
  return byText.get(text);
}

/** A file with a fault is left out, to be parsed again where its faults are reported. */
export function preparseBuiltIn(): void {
  const sources = readFolders([BUILTIN_PRIMITIVES]).value.filter((file) => !isAlgorithm(file));
  const entries = sources.flatMap(({ source }) => {
    const { value, diagnostics } = parseDocuments(source);
    return diagnostics.length === 0 ? [[source.text, value]] : [];
  });
  writeFileSync(FILE, JSON.stringify(entries));
}
