import type { ArrayFunction as Declared } from "../../runtime/array/declaration.js";
import type { ArrayKernelSpec } from "../../runtime/array/kernel.js";
import type { Kernel } from "../compile/kernels.js";
import type { Primitive } from "../model/definitions.js";
import type { ElementType } from "../model/element-types.js";

/** One generic function, as a kernel for each element type. */
export interface Family {
  /** Unique in its module, and an identifier. */
  readonly name: string;
  readonly loop?: ArrayKernelSpec["loop"];
  /** By what the runtime finds each: its element type, or the two of a cast. */
  readonly kernels: ReadonlyMap<string, Kernel>;
  /** The primitive that it applies, if any. What else it uses, the library's algorithms name. */
  readonly primitive?: Primitive;
}

/** An array function, whether it comes from a primitive, from a declaration in the library, or from a user's kernel file. */
export interface ArrayFunction {
  readonly name: string;
  /** The runtime's function that makes its plan, and the JavaScript of that function's arguments. */
  readonly kind: Declared["kind"] | "elementwise" | "conversion";
  readonly settings: string;
  /** Its quick way, if it has one: a file of `runtime/array/quick/`, and an export of that. */
  readonly quick: { readonly file: string; readonly exported: string } | undefined;
  /** How many arguments come before the options. */
  readonly arity: number;
  /** By the part that each plays. */
  readonly families: Readonly<Record<string, Family | undefined>>;
}

/** One of a package's `/array`. */
export interface LibraryFunction extends ArrayFunction {
  readonly doc: string;
  /** The function that it calls for the element types that it has no kernel for. */
  readonly pair?: string | undefined;
  /** For people to read. */
  readonly params: readonly string[];
  readonly options: string;
  /** Those that it has in a package that is not sliced. */
  readonly types: readonly ElementType[];
  /** Its declared overloads, for the types that it was built for. */
  signatures(built: readonly ElementType[]): readonly string[];
}

/** WebAssembly is given lengths that fill its vectors. Code that works in the caller's arrays needs exact ones. */
export type Lengths = NonNullable<Family["loop"]>;

export function quickElementwise(arity: number): ArrayFunction["quick"] {
  return arity <= 3 ? { file: "elementwise", exported: "quickElementwise" } : undefined;
}

const QUICK_REDUCTIONS: Readonly<Record<string, string>> = {
  array: "quickOfArray",
  "array array": "quickOfPair",
  "array element": "quickWithElement",
};

/** Only that of one array finishes its kernel's result, or takes a bigint from it. */
export function quickReduction(roles: readonly string[], needsFinishing = false): ArrayFunction["quick"] {
  const exported = QUICK_REDUCTIONS[roles.join(" ")];
  return exported && (roles.length === 1 || !needsFinishing) ? { file: "reduction", exported } : undefined;
}
