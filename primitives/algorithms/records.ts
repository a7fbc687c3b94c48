import type { ArrayOf, ElementType, int, Simd, Vec } from "lanesmith/simd";

// A primitive gives one vector, so the loads that give several are forms. The fields share their loads once compiled.

/**
 * Splits records of 2 elements, one for each lane, into a vector for each field.
 * @form loadInterleaved2
 */
export function loadInterleaved2<T extends ElementType>(V: Simd<T>, array: ArrayOf<T>, index: int): [Vec<T>, Vec<T>] {
  return [V.loadField2(array, index, 0), V.loadField2(array, index, 1)];
}

/**
 * Splits records of 3 elements, one for each lane, into a vector for each field.
 * @form loadInterleaved3
 */
export function loadInterleaved3<T extends ElementType>(
  V: Simd<T>,
  array: ArrayOf<T>,
  index: int,
): [Vec<T>, Vec<T>, Vec<T>] {
  return [V.loadField3(array, index, 0), V.loadField3(array, index, 1), V.loadField3(array, index, 2)];
}

/**
 * Splits records of 4 elements, one for each lane, into a vector for each field.
 * @form loadInterleaved4
 */
export function loadInterleaved4<T extends ElementType>(
  V: Simd<T>,
  array: ArrayOf<T>,
  index: int,
): [Vec<T>, Vec<T>, Vec<T>, Vec<T>] {
  const field = (position: int): Vec<T> => V.loadField4(array, index, position);
  return [field(0), field(1), field(2), field(3)];
}
