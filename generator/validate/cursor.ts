import type { Path, SourceDocument } from "../load/document.js";
import { type Diagnostic, error, type Location } from "../model/diagnostic.js";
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
    return this.document.snippet(this.path, text);
  }

  report(code: string, message: string): void {
    this.diagnostics.push(error(code, message, this.location));
  }

  reportKey(code: string, message: string): void {
    this.diagnostics.push(error(code, message, this.document.locateKey(this.path)));
  }
}
