import type { ElementType, IMask, int, Simd } from "lanesmith/simd";

/**
 * Calls `visit` with the index of each lane that an integer mask selects, from the lowest.
 * @form forEachSelected
 */
export function forEachSelected<T extends ElementType>(V: Simd<T>, mask: IMask<T>, visit: (lane: int) => void): void {
  for (let rest = mask; V.any(rest); rest = V.clearFirst(rest)) visit(V.trailingZeros(rest));
}
