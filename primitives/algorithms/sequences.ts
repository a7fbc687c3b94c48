import {
  type ArrayOf,
  type ElementOf,
  type ElementType,
  type Float,
  f64,
  type Integer,
  type int,
  type Mask,
  type Simd,
  u8,
  type Vec,
} from "lanesmith/simd";
import type { ArrayFunction } from "../../runtime/array/declaration.js";
import { endOfChunk, requireSameLength } from "./accumulate.js";
import { doublesAt, storeDoubles } from "./columns.js";
import { masksOf, upTo } from "./conversions.js";
import { countBetween, countIf, splatted } from "./sums.js";

// Kernels whose results are arrays of another length, or depend on the elements before.

/** A whole vector is stored, which is quicker than its selected lanes alone. So `out` is as long as the input. */
function append<T extends ElementType>(V: Simd<T>, out: ArrayOf<T>, count: int, keep: Mask<T>, v: Vec<T>): int {
  V.store(out, count, V.compress(keep, v));
  return count + V.count(keep);
}

/** Appends the selected elements from `start` on to the `kept` that `out` has, and gives how many it has then. */
function keepRest<T extends ElementType>(
  out: ArrayOf<T>,
  a: ArrayOf<T>,
  mask: Uint8Array,
  start: number,
  kept: int,
): int {
  let count: int = kept;
  for (let i = start; i < a.length; i++) {
    out[count] = a[i];
    count += Math.min(mask[i], 1);
  }
  return count;
}

/** Gives the number of elements that it kept. It also applies the `where` of reductions. */
export function keepSelected<T extends ElementType>(V: Simd<T>, out: ArrayOf<T>, a: ArrayOf<T>, mask: Uint8Array): int {
  requireSameLength(a, mask);
  let count: int = 0;
  let i = 0;
  for (; V.lanes > 1 && i + u8.lanes <= a.length; i += u8.lanes) {
    const keep = masksOf(V, u8.load(mask, i));
    for (const part of upTo(u8.lanes / V.lanes))
      count = append(V, out, count, keep(part), V.load(a, i + part * V.lanes));
  }
  return keepRest<T>(out, a, mask, i, count);
}

/** The same in less code. In WebAssembly it is as quick, unless a vector has four lanes. */
export function keepOneByOne<T extends ElementType>(_: Simd<T>, out: ArrayOf<T>, a: ArrayOf<T>, mask: Uint8Array): int {
  return keepRest<T>(out, a, mask, 0, 0);
}

function countSelected<T extends ElementType>(_: Simd<T>, _a: ArrayOf<T>, mask: Uint8Array, total: number): number {
  return countIf(
    u8,
    mask,
    total,
    (byte) => byte !== 0,
    (bytes) => u8.notEqual(bytes, u8.zero()),
  );
}

/** The elements that the mask selects, in order. With `out`, the part of it that they fill. */
export const filter: ArrayFunction = {
  kind: "selection",
  params: { a: "array", mask: "mask" },
  kernels: { main: { all: keepSelected }, count: { all: countSelected } },
};

function keepBetween<T extends ElementType>(
  V: Simd<T>,
  out: ArrayOf<T>,
  a: ArrayOf<T>,
  low: ElementOf<T>,
  high: ElementOf<T>,
): int {
  const [least, lows] = splatted(V, low);
  const [greatest, highs] = splatted(V, high);
  let count: int = 0;
  let i = 0;
  const vectors = V.lanes <= 4 ? 4 : 1;
  for (; V.lanes > 1 && i + vectors * V.lanes <= a.length; i += vectors * V.lanes) {
    for (const part of upTo(vectors)) {
      const v = V.load(a, i + part * V.lanes);
      count = append(V, out, count, V.between(v, lows, highs), v);
    }
  }
  for (; i < a.length; i++) {
    const x = a[i];
    if (least <= x && x <= greatest) out[count++] = x;
  }
  return count;
}

/** The elements from `low` to `high` inclusive, in order. With `out`, the part of it that they fill. */
export const filterBetween: ArrayFunction = {
  kind: "selection",
  params: { a: "array", low: "low", high: "high" },
  kernels: { main: { all: keepBetween }, count: { all: countBetween } },
};

/** Stores the running sums of the vector at `index`, plus `before`, and gives the vector's own total in every lane. */
function scan<T extends ElementType>(
  V: Simd<T>,
  out: ArrayOf<T>,
  a: ArrayOf<T>,
  index: int,
  offset: (sums: Vec<T>) => Vec<T>,
): Vec<T> {
  const sums = V.prefixSum(V.load(a, index));
  V.store(out, index, offset(sums));
  return V.broadcastLane(sums, V.lanes - 1);
}

function prefixSumIntegers<T extends Integer>(
  V: Simd<T>,
  out: ArrayOf<T>,
  a: ArrayOf<T>,
  total: ElementOf<T>,
): ElementOf<T> {
  requireSameLength(out, a);
  let running = V.splat(total);
  let i = 0;
  for (; V.lanes > 1 && i + V.lanes <= a.length; i += V.lanes) {
    running = V.add(
      running,
      scan(V, out, a, i, (sums) => V.add(sums, running)),
    );
  }
  for (; i < a.length; i++) {
    running = V.add(running, V.splat(a[i]));
    out[i] = V.extract(running, 0);
  }
  return V.extract(running, 0);
}

/** In vectors. The total of earlier chunks is kept as a number, so that small elements still count late in the array. */
const SCAN_CHUNK = 32;

function prefixSumFloats<T extends Float>(V: Simd<T>, out: ArrayOf<T>, a: ArrayOf<T>, total: number): number {
  requireSameLength(out, a);
  let result = total;
  let i = 0;
  while (V.lanes > 1 && i + V.lanes <= a.length) {
    const end = endOfChunk(i, SCAN_CHUNK * V.lanes, a.length);
    const base = V.splat(result);
    let running = V.zero();
    for (; i + V.lanes <= end; i += V.lanes) {
      running = V.add(
        running,
        scan(V, out, a, i, (sums) => V.add(V.add(sums, running), base)),
      );
    }
    result += V.extract(running, 0);
  }
  for (; i < a.length; i++) {
    result += a[i];
    out[i] = result;
  }
  return result;
}

/** Has each row added to the totals of the columns: `step` does that for `lanes` of them, and `last` for one. */
function eachRow(
  length: int,
  width: int,
  lanes: int,
  step: (index: int, column: int) => void,
  last: (index: int, column: int) => void,
): void {
  for (let row = 0; row < length; row += width) {
    let column = 0;
    for (; lanes > 1 && column + lanes <= width; column += lanes) step(row + column, column);
    for (; column < width; column++) last(row + column, column);
  }
}

function prefixSumIntegerColumns<T extends Integer>(
  V: Simd<T>,
  out: ArrayOf<T>,
  a: ArrayOf<T>,
  totals: ArrayOf<T>,
): void {
  const step = (index: int, column: int): void => {
    const sums = V.add(V.load(totals, column), V.load(a, index));
    V.store(totals, column, sums);
    V.store(out, index, sums);
  };
  eachRow(a.length, totals.length, V.lanes, step, (index, column) => {
    totals[column] = V.extract(V.add(V.splat(totals[column]), V.splat(a[index])), 0);
    out[index] = totals[column];
  });
}

function prefixSumFloatColumns<T extends Float>(
  V: Simd<T>,
  out: ArrayOf<T>,
  a: ArrayOf<T>,
  totals: Float64Array,
): void {
  const step = (index: int, column: int): void => {
    const sums = f64.add(f64.load(totals, column), doublesAt(V, a, index));
    f64.store(totals, column, sums);
    storeDoubles(V, out, index, sums);
  };
  eachRow(a.length, totals.length, f64.lanes, step, (index, column) => {
    totals[column] += a[index];
    out[index] = totals[column];
  });
}

/** For each element, the sum of those up to and including it. Integers wrap, as the result has their type. */
export const prefixSum: ArrayFunction = {
  kind: "scan",
  params: { a: "array" },
  kernels: {
    main: { ints: prefixSumIntegers, floats: prefixSumFloats },
    columns: { ints: prefixSumIntegerColumns, floats: prefixSumFloatColumns },
  },
};

function packMask(V: Simd<"u8">, out: Uint8Array, mask: Uint8Array): void {
  let i = 0;
  for (; V.lanes > 1 && i + V.lanes <= mask.length; i += V.lanes)
    V.storeMask(out, i, V.notEqual(V.load(mask, i), V.zero()));
  for (; i < mask.length; i += 8) {
    let byte: int = 0;
    for (let bit = 0; bit < 8 && i + bit < mask.length; bit++) byte |= Math.min(mask[i + bit], 1) << bit;
    out[i >> 3] = byte;
  }
}

/** A mask as a bitmap, with element 0 in the lowest bit of byte 0. */
export const packBits: ArrayFunction = {
  kind: "scan",
  params: { mask: "mask" },
  size: (length) => Math.ceil(length / 8),
  kernels: { main: { u8: packMask } },
};

function unpackBitmap(V: Simd<"u8">, out: Uint8Array, bits: Uint8Array): void {
  let i = 0;
  for (; V.lanes > 1 && i + V.lanes <= out.length; i += V.lanes)
    V.store(out, i, V.zeroUnless(V.loadMask(bits, i), V.fromInt(1)));
  for (; i < out.length; i++) out[i] = (bits[i >> 3] >> (i & 7)) & 1;
}

/** The first `length` bits of a bitmap as a mask. The default is all of them. */
export const unpackBits: ArrayFunction = {
  kind: "unpacking",
  params: { bits: "bits", length: "length" },
  kernels: { main: { u8: unpackBitmap } },
};
