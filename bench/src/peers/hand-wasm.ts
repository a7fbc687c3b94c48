import { readFileSync } from "node:fs";
import { binder, type Calls, type Entrant, type Run, type Storage } from "./entrant.js";

export const HAND_WASM = "hand-written Wasm";

const ALIGNMENT = 64;
/** Below this lie the module's own tables. */
const FIRST_ADDRESS = 1 << 16;

/** Hands out a memory from its start. The memory never grows, since that would detach its buffer. */
export function storageIn({ buffer }: WebAssembly.Memory): Storage {
  let next = FIRST_ADDRESS;
  const take = (bytes: number): number => {
    const address = next;
    next += Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;
    return address;
  };
  return {
    floats: (length) => new Float32Array(buffer, take(4 * length), length),
    ints: (length) => new Int32Array(buffer, take(4 * length), length),
    bytes: (length) => new Uint8Array(buffer, take(length), length),
    release: () => {
      next = FIRST_ADDRESS;
    },
  };
}

/** `peers/simd128.as.ts`. Addresses are worked out beforehand, so a timed call is the bare exported function. */
export function handWasm(): Entrant {
  const binary = readFileSync(new URL("../simd128.wasm", import.meta.url));
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(binary));
  if (!(exports.memory instanceof WebAssembly.Memory)) throw new Error("The hand-written module exports no memory.");
  const call = (name: keyof Calls, ...args: (ArrayBufferView | number)[]): Run =>
    binder(exports[name] as (...args: number[]) => unknown)(
      ...args.map((arg) => (typeof arg === "number" ? arg : arg.byteOffset)),
    );
  return {
    name: HAND_WASM,
    storage: storageIn(exports.memory),
    calls: {
      dot: (a, b) => call("dot", a, b, a.length),
      cosine: (a, b) => call("cosine", a, b, a.length),
      sum: (a) => call("sum", a, a.length),
      add: (out, a, b) => call("add", out, a, b, a.length),
      exp: (out, a) => call("exp", out, a, a.length),
      count: (a, value) => call("count", a, a.length, value),
      filter: (out, a, low, high) => call("filter", out, a, a.length, low, high),
      particles: (x, y, z, cutoff) => call("particles", x, y, z, x.length, cutoff),
      matmul: (...args) => call("matmul", ...args),
    },
  };
}
