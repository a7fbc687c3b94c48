/** A place in a file. Lines and columns count from 1. */
export interface Location {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** A fault or a warning, from any stage. The first location is where to look first. */
export interface Diagnostic {
  readonly severity: "error" | "warning";
  readonly code: string;
  readonly message: string;
  readonly locations: readonly Location[];
}

/** What a stage gives: as much of its value as it could make, and what was wrong. */
export interface Staged<T> {
  readonly value: T;
  readonly diagnostics: readonly Diagnostic[];
}

export function error(code: string, message: string, ...locations: readonly Location[]): Diagnostic {
  return { severity: "error", code, message, locations };
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some((diagnostic) => diagnostic.severity === "error");
}

export function startOf(file: string): Location {
  return { file, line: 1, column: 1 };
}

export function formatLocation({ file, line, column }: Location): string {
  return `${file}:${line}:${column}`;
}

/** Abandons one unit of work (a body, a kernel, a file), so that `attempt` can report it and go on with the next. */
export class Fault extends Error {
  constructor(readonly diagnostic: Diagnostic) {
    super(diagnostic.message);
  }
}

export function attempt<T>(diagnostics: Diagnostic[], work: () => T): T | undefined {
  try {
    return work();
  } catch (thrown) {
    if (!(thrown instanceof Fault)) throw thrown;
    diagnostics.push(thrown.diagnostic);
    return undefined;
  }
}

/** The call itself was wrong, rather than the files that it named. */
export class UsageError extends Error {
  override readonly name = "UsageError";
}

/**
 * In reading order, and one per kind of fault and place: a body is expanded for many types and targets, but its author
 * made one mistake.
 */
export function tidyDiagnostics(diagnostics: readonly Diagnostic[]): readonly Diagnostic[] {
  const unique = new Map<string, Diagnostic>();
  for (const diagnostic of diagnostics) {
    const { code, message, locations } = diagnostic;
    const inBody = /^(kernel|template|wasm|c|limit)\//.test(code);
    const key = [code, ...locations.map(formatLocation), inBody ? "" : message].join("\n");
    if (!unique.has(key)) unique.set(key, diagnostic);
  }
  const place = ({ locations }: Diagnostic): Location => locations[0] ?? startOf("");
  return [...unique.values()].sort((a, b) => compareLocations(place(a), place(b)));
}

export function compareLocations(a: Location, b: Location): number {
  return Number(a.file > b.file) - Number(a.file < b.file) || a.line - b.line || a.column - b.column;
}
