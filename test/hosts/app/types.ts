import { build } from "lanesmith";
import { add, alloc, dot } from "lanesmith/array";
import { u8 } from "lanesmith/scalar";
import { total } from "./out/kernels.simd.js";

const a: Float32Array = add(alloc(Float32Array, 4), 1);
export const results: [number, number, bigint, string] = [
  dot(a, a),
  u8.add(1, 2),
  total(new BigInt64Array(1)),
  total.target,
];
export const built: Promise<{ ok: boolean }> = build({ files: [], out: "out" });

// @ts-expect-error: floats are not stored in integers.
add(a, a, { out: new Int32Array(4) });
// @ts-expect-error: a kernel keeps its signature.
total(a);
