import { VECTOR_ROLES } from "./definitions.js";
import { ELEMENT_TYPES, RELATIONS, typeFacts } from "./element-types.js";
import { capitalized } from "./wording.js";

const JAVASCRIPT = `arguments await break case catch class const continue debugger default delete do else enum eval
  export extends false finally for function if implements import in instanceof interface let new null package private
  protected public return static super switch this throw true try typeof undefined var void while with yield`;

/** Globals that generated TypeScript refers to. */
const GLOBALS = "Array BigInt Error Infinity Math NaN Number Object RangeError TypeError";

/** What the modules of a callable library import. */
const RUNTIME_IMPORTS = "checkImmediate checkRange hasType isArrayOf noOverload";

const TYPE_MEMBERS = [...Object.keys(typeFacts("f32", 1)), ...RELATIONS];

const words = (text: string): string[] => text.split(/\s+/);

/** Not a parameter or a variable: the word would not compile, or would hide something that bodies use. */
export const RESERVED_IDENTIFIERS: ReadonlySet<string> = new Set([
  ...words(JAVASCRIPT),
  ...words(GLOBALS),
  ...words(RUNTIME_IMPORTS),
  ...ELEMENT_TYPES,
  "V",
]);

/** Not a primitive or a functor: these are functions in modules, and members of namespaces. */
export const RESERVED_NAMES: ReadonlySet<string> = new Set([
  ...RESERVED_IDENTIFIERS,
  ...TYPE_MEMBERS,
  // A namespace with a `then` could not be awaited or imported dynamically.
  "then",
]);

/** Not a target's variable: a template has these on every target. */
export const RESERVED_VARIABLES: ReadonlySet<string> = new Set([
  ...TYPE_MEMBERS,
  ...ELEMENT_TYPES,
  ...VECTOR_ROLES,
  "bytes",
  "target",
]);

/** What a built-in primitive goes by in a library where a user has its name. */
export function builtInName(name: string): string {
  return `builtIn${capitalized(name)}`;
}
