import type { Path, SourceDocument } from "../load/document.js";
import { type Diagnostic, error, type Location } from "../model/diagnostic.js";
import { LIMITS } from "../model/limits.js";
import type { Snippet } from "../model/snippet.js";

/** A place in a document, from which to locate its parts and report their faults. */
export class Cursor {
  constructor(
    readonly document: SourceDocument,
    private readonly diagnostics: Diagnostic[],
    private readonly path: Path = [],
  ) {}

  at(...steps: Path): Cursor {
    return new Cursor(this.document, this.diagnostics, [...this.path, ...steps]);
  }

  get location(): Location {
    return this.document.locate(this.path);
  }

  snippet(text: string): Snippet {
    const snippet = this.document.snippet(this.path, text);
    const offset = tooDeepAt(text);
    if (offset === undefined) return snippet;
    const message = `This is nested past the limit of ${LIMITS.bodyNesting} brackets. Name the inner parts.`;
    this.diagnostics.push(error("limit/nesting", message, snippet.locate(offset)));
    return { ...snippet, text: "" };
  }

  /** The result of `work`, and the codes of the faults that it reported. */
  watch<T>(work: () => T): { readonly value: T; readonly faults: readonly string[] } {
    const before = this.diagnostics.length;
    const value = work();
    const errors = this.diagnostics.slice(before).filter(({ severity }) => severity === "error");
    return { value, faults: errors.map(({ code }) => code) };
  }

  report(code: string, message: string): void {
    this.diagnostics.push(error(code, message, this.location));
  }

  /** For a place inside the text that is here. */
  reportIn(text: string, offset: number, code: string, message: string): void {
    this.diagnostics.push(error(code, message, this.document.snippet(this.path, text).locate(offset)));
  }

  warnOfKey(code: string, message: string): void {
    this.diagnostics.push({ severity: "warning", code, message, locations: [this.document.locateKey(this.path)] });
  }

  reportKey(code: string, message: string): void {
    this.diagnostics.push(error(code, message, this.document.locateKey(this.path)));
  }
}

function tooDeepAt(code: string): number | undefined {
  if (code.length <= LIMITS.bodyNesting) return undefined;
  let depth = 0;
  for (const { 0: bracket, index } of code.matchAll(/[()[\]{}]/g)) {
    depth += "([{".includes(bracket) ? 1 : -1;
    if (depth > LIMITS.bodyNesting) return index;
  }
  return undefined;
}
