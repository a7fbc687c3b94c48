import type { ArrayOf, ElementOf, int, Simd, UnsignedInteger } from "lanesmith/simd";
import { upTo } from "./conversions.js";

// A stable sort that takes the same few passes whatever the keys are. They go back and forth between the two halves of
// their array, from the lowest digit to the highest.

/** Moves whatever belongs to a key along with it. */
export type Follow = (to: int, from: int) => void;

/** Up to these lengths, insertion is quicker than counting, and narrow digits than wide ones. */
const FEW = 24;
const SOME = 4096;

function digitOf<T extends UnsignedInteger>(V: Simd<T>, key: ElementOf<T>, shift: int, bits: int): int {
  const low = V.bits === 64 ? Number(BigInt.asIntN(32, BigInt(key) >> BigInt(shift))) : Number(key) >>> shift;
  return low & ((1 << bits) - 1);
}

/** Gives where the sorted keys begin: at `start` or at `spare`. */
function sortByDigits<T extends UnsignedInteger>(
  V: Simd<T>,
  keys: ArrayOf<T>,
  counts: Int32Array,
  [start, spare, length]: readonly [int, int, int],
  bits: int,
  follow: Follow,
): int {
  const passes = Math.ceil(V.bits / bits);
  counts.fill(0, 0, passes << bits);
  for (let i = 0; i < length; i++) {
    const key = keys[start + i];
    for (const pass of upTo(8)) if (pass < passes) counts[(pass << bits) + digitOf(V, key, pass * bits, bits)]++;
  }
  let from: int = start;
  let to: int = spare;
  for (let pass = 0; pass < passes; pass++) {
    const table: int = pass << bits;
    const shift: int = pass * bits;
    if (counts[table + digitOf(V, keys[from], shift, bits)] === length) continue;
    let place: int = to;
    for (let digit = 0; digit < 1 << bits; digit++) {
      const count = counts[table + digit];
      counts[table + digit] = place;
      place += count;
    }
    for (let i = 0; i < length; i++) {
      const key = keys[from + i];
      const counter: int = table + digitOf(V, key, shift, bits);
      const next = counts[counter];
      counts[counter] = next + 1;
      keys[next] = key;
      follow(next, from + i);
    }
    [from, to] = [to, from];
  }
  return from;
}

/** Sorts `length` keys from `start`, with as much room from `spare`, and gives which of the two they now begin at. */
export function radixSort<T extends UnsignedInteger>(
  V: Simd<T>,
  keys: ArrayOf<T>,
  counts: Int32Array,
  range: readonly [start: int, spare: int, length: int],
  follow: Follow,
): int {
  const [start, spare, length] = range;
  if (V.bits >= 32 && length > SOME) return sortByDigits(V, keys, counts, range, 11, follow);
  if (length > FEW) return sortByDigits(V, keys, counts, range, 8, follow);
  for (let i = 0; i < length; i++) {
    const key = keys[start + i];
    let place: int = spare + i;
    for (; place > spare && keys[place - 1] > key; place--) {
      keys[place] = keys[place - 1];
      follow(place, place - 1);
    }
    keys[place] = key;
    follow(place, start + i);
  }
  return spare;
}
