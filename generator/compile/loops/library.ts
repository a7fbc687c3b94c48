import type { Library } from "../../model/library.js";

// A library does not say which of its primitives are the built-in ones, but their algorithms come with them.

const has = ({ algorithms }: Library, file: string): boolean => algorithms.some(({ name }) => name === file);

/** Without them, a primitive called `add` may do anything. */
export const hasBuiltIns = (library: Library): boolean => has(library, "apply.ts");

/** In a package from before it was built in, `lookup` is the user's own. */
export const hasBuiltInLookup = (library: Library): boolean => has(library, "formulas.ts");
