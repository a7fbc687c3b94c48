import {
  type ArrayOf,
  type ElementOf,
  type ElementType,
  type Float,
  type Integer,
  type int,
  type Mask,
  type Simd,
  u8,
  type Vec,
} from "lanesmith/simd";
import { endOfChunk } from "./accumulate.js";
import { masksOf, upTo } from "./conversions.js";
import { requireSameLength, splatted } from "./sums.js";

// Kernels whose results are arrays of another length, or depend on the elements before.

/** A whole vector is stored, which is quicker than its selected lanes alone. So `out` is as long as the input. */
function append<T extends ElementType>(V: Simd<T>, out: ArrayOf<T>, count: int, keep: Mask<T>, v: Vec<T>): int {
  V.store(out, count, V.compress(keep, v));
  return count + V.count(keep);
}

/**
 * Gives the number of elements that it kept. For `where`, one type of each width serves for all, which keeps bundles small.
 * @array filter all
 * @array compact u8 u16 i32 i64
 */
export function filter<T extends ElementType>(V: Simd<T>, out: ArrayOf<T>, a: ArrayOf<T>, mask: Uint8Array): int {
  requireSameLength(a, mask);
  let count: int = 0;
  let i = 0;
  for (; V.lanes > 1 && i + u8.lanes <= a.length; i += u8.lanes) {
    const keep = masksOf(V, u8.load(mask, i));
    for (const part of upTo(u8.lanes / V.lanes))
      count = append(V, out, count, keep(part), V.load(a, i + part * V.lanes));
  }
  for (; i < a.length; i++) {
    out[count] = a[i];
    count += Math.min(mask[i], 1);
  }
  return count;
}

/** @array filterBetween all */
export function filterBetween<T extends ElementType>(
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

/** @array prefixSum ints */
export function prefixSumIntegers<T extends Integer>(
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

/** @array prefixSum floats */
export function prefixSumFloats<T extends Float>(V: Simd<T>, out: ArrayOf<T>, a: ArrayOf<T>, total: number): number {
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

/** @array packBits u8 */
export function packBits(V: Simd<"u8">, out: Uint8Array, mask: Uint8Array): void {
  let i = 0;
  for (; V.lanes > 1 && i + V.lanes <= mask.length; i += V.lanes)
    V.storeMask(out, i, V.notEqual(V.load(mask, i), V.zero()));
  for (; i < mask.length; i += 8) {
    let byte: int = 0;
    for (let bit = 0; bit < 8 && i + bit < mask.length; bit++) byte |= Math.min(mask[i + bit], 1) << bit;
    out[i >> 3] = byte;
  }
}

/** @array unpackBits u8 */
export function unpackBits(V: Simd<"u8">, out: Uint8Array, bits: Uint8Array): void {
  let i = 0;
  for (; V.lanes > 1 && i + V.lanes <= out.length; i += V.lanes)
    V.store(out, i, V.zeroUnless(V.loadMask(bits, i), V.fromInt(1)));
  for (; i < out.length; i++) out[i] = (bits[i >> 3] >> (i & 7)) & 1;
}
