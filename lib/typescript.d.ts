export { ts } from "ts-morph";

/** TypeScript's `lib.*.d.ts` files, which ts-morph holds in memory. */
export function standardDeclarations(): readonly { readonly fileName: string; readonly text: string }[];
