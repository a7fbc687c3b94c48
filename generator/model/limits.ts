/** Far above real use. Past them, input is refused before it can exhaust time or memory. */
export const LIMITS = {
  /** Of one file of definitions. */
  fileBytes: 8 * 2 ** 20,
  /** Of YAML collections, and of template blocks. */
  nesting: 64,
  /** Of brackets in a body. */
  bodyNesting: 200,
  /** Of TypeScript's syntax tree, in which each `+` of a long sum is a level. */
  syntaxDepth: 500,
  /** Of portable bodies that call each other. */
  callDepth: 100,
  /** In a primitive's body, with those of the bodies that it calls. */
  bodyOperations: 5_000,
  /** In a kernel's WebAssembly: Binaryen's time grows with the square of this. */
  wasmOperations: 16_000,
  /** In any kernel, with all of its primitives written out. */
  kernelOperations: 400_000,
  /** Of the code that computes a constant while compiling. */
  constantSteps: 5_000_000,
  /** In one document. */
  aliases: 10_000,
  /** Of one document, with its aliases written out. */
  expandedBytes: 32 * 2 ** 20,
  /** Of one body, with its template filled in. */
  bodyBytes: 2 ** 20,
  /** Over all targets, types and values of immediates. */
  functions: 1_000_000,
} as const;

export function megabytes(bytes: number): string {
  return `${Number((bytes / 2 ** 20).toFixed(1))} MB`;
}

export function withCommas(count: number): string {
  return count.toLocaleString("en-US");
}
