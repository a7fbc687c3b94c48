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
  return targets.split(" ").map((target) =>
    typeof code === "string"
      ? {
          target,
          get wasm() {
            return code.startsWith("?") ? btoa(code.replace(/(\d?)(.)/g, unpackByte)) : code;
          },
          tableBytes,
          failures,
        }
      : { target, run: code },
  );
}

const FIRST_LETTER = 63;

/**
 * Bytes as text: a digit for the top two bits unless they are 0, and a letter for the rest. Unlike base64, it gives equal
 * bytes equal text wherever they stand, so gzip makes a third less of it. WebAssembly then begins with a question mark.
 */
export function packed(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => (byte >> 6 || "") + String.fromCharCode(FIRST_LETTER + (byte & 63))).join("");
}

function unpackByte(_: string, digit: string, letter: string): string {
  return String.fromCharCode(64 * Number(digit) + letter.charCodeAt(0) - FIRST_LETTER);
}
