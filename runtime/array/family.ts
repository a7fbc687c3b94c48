import type { ElementType } from "../element-types.js";
import type { JavaScriptVariant, Variant, WasmVariant } from "../kernel-format.js";
import type { ArrayKernelSpec } from "./kernel.js";

// How a module holds the kernels of its array functions. It is terse because `/array` has nearly a thousand. Modules that
// users have stored rely on it: add to it, but change nothing.

/** The names of the targets that share some code, and that code: a function, or WebAssembly in base64 or `packed`. */
type Code =
  | readonly [targets: string, run: JavaScriptVariant["run"]]
  | readonly [targets: string, wasm: string, tableBytes?: number, failures?: WasmVariant["failures"]];

type Entry = readonly [arrays: readonly ElementType[], allowsShortcut: 0 | 1, ...code: Code[]];

/** The kernels that one generic function was compiled to, by element type. Nothing in it runs until it is called. */
export type Family = () => {
  readonly name: string;
  readonly loop?: ArrayKernelSpec["loop"];
  readonly entries: Readonly<Record<string, Entry>>;
};

type Kernels = Readonly<Record<string, ArrayKernelSpec | undefined>>;

const unpacked = /* @__PURE__ */ new Map<Family, Kernels>();

export function kernelsOf(family: Family | undefined): Kernels {
  if (!family) return {};
  const kernels = unpacked.get(family) ?? unpack(family());
  unpacked.set(family, kernels);
  return kernels;
}

function unpack({ name, loop, entries }: ReturnType<Family>): Kernels {
  return Object.fromEntries(
    Object.entries(entries).map(([key, [arrays, allowsShortcut, ...code]]) => [
      key,
      {
        name: `${name}_${key}`,
        arrays,
        loop,
        allowsShortcut: allowsShortcut === 1,
        variants: code.flatMap(variantsOf),
      },
    ]),
  );
}

function variantsOf([targets, code, tableBytes, failures = []]: Code): Variant[] {
  return targets
    .split(" ")
    .map((target) => (typeof code === "string" ? { target, wasm: code, tableBytes, failures } : { target, run: code }));
}
