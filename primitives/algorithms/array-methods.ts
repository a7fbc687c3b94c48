import type { int } from "lanesmith/simd";

// What the methods of a typed array become in a kernel. The compiler finds each by its name, and passes the array first.

interface Elements<E> {
  readonly length: number;
  [index: number]: E;
}

type Visitor<E, Result> = (element: E, index: number, array: Elements<E>) => Result;

/** An index as the methods take it: it counts from the end if it is negative, and is clamped to the array. */
function position(relative: number, length: int): int {
  const whole = Math.trunc(relative) || 0;
  return whole < 0 ? Math.max(length + whole, 0) : Math.min(whole, length);
}

export function fill<E>(array: Elements<E>, value: E, start?: number, end?: number): Elements<E> {
  const stop = end === undefined ? array.length : position(end, array.length);
  for (let i = start === undefined ? 0 : position(start, array.length); i < stop; i++) array[i] = value;
  return array;
}

export function copyWithin<E>(array: Elements<E>, target: number, start = 0, end: number = array.length): Elements<E> {
  const [to, from] = [position(target, array.length), position(start, array.length)];
  const count: int = Math.min(position(end, array.length) - from, array.length - to);
  if (to < from) for (let i = 0; i < count; i++) array[to + i] = array[from + i];
  else for (let i = count - 1; i >= 0; i--) array[to + i] = array[from + i];
  return array;
}

// The compiler chooses among these for `set`, by what it knows of the two arrays.

function checkedOffset<E>(array: Elements<E>, source: Elements<E>, offset: number): int {
  const start = Math.trunc(offset) || 0;
  if (start < 0 || start + source.length > array.length) throw new RangeError("`set` would write outside its array.");
  return start;
}

export function setApart<E>(array: Elements<E>, source: Elements<E>, offset = 0): void {
  const start = checkedOffset(array, source, offset);
  for (let i = 0; i < source.length; i++) array[start + i] = source[i];
}

/** For an array of a few elements. Its length is a constant, so this loop can be unrolled. */
export function setShort<E>(array: Elements<E>, source: Elements<E>, offset = 0): void {
  const start = checkedOffset(array, source, offset);
  for (let i = 0; i < array.length; i++) if (i >= start && i - start < source.length) array[i] = source[i - start];
}

type Sized<E> = Elements<E> & { readonly BYTES_PER_ELEMENT: number };

/**
 * `lead` is how many bytes after the source the array starts. Each element must be read before it is overwritten, so those
 * that move to a higher address go first, from the last. Where the sizes differ, that is a part at one end.
 */
export function setOverlapping<E>(array: Sized<E>, source: Sized<E>, offset: number | undefined, lead: number): void {
  const start = checkedOffset(array, source, offset ?? 0);
  const [count, size, sourceSize] = [source.length, array.BYTES_PER_ELEMENT, source.BYTES_PER_ELEMENT];
  const gap = lead + start * size;
  let first: int = 0;
  let end: int = count;
  if (gap > -count * size && gap < count * sourceSize) {
    const crossing = size === sourceSize ? (gap > 0 ? count : 0) : Math.ceil(gap / (sourceSize - size));
    const turn: int = Math.min(Math.max(crossing, 0), count);
    const [low, high] = size > sourceSize ? [turn, count] : [0, turn];
    for (let i = high - 1; i >= low; i--) array[start + i] = source[i];
    if (size > sourceSize) end = turn;
    else first = turn;
  }
  for (let i = first; i < end; i++) array[start + i] = source[i];
}

/** What `from` does with a function. Without a source, it was given `{ length }`. */
export function setMapped<E>(
  array: Elements<E>,
  source: Elements<E> | undefined,
  map: (element: E | undefined, index: number) => E,
): void {
  for (let i = 0; i < array.length; i++) array[i] = map(source ? source[i] : undefined, i);
}

export function reverse<E>(array: Elements<E>): Elements<E> {
  for (let i = 0, j = array.length - 1; i < j; i++, j--) [array[i], array[j]] = [array[j], array[i]];
  return array;
}

export function forEach<E>(array: Elements<E>, visit: Visitor<E, void>): void {
  for (let i = 0; i < array.length; i++) visit(array[i], i, array);
}

export function reduce<E>(
  array: Elements<E>,
  step: (total: E, element: E, index: number, array: Elements<E>) => E,
  initial?: E,
): E {
  if (initial === undefined && array.length === 0) {
    throw new TypeError("`reduce` of an empty array needs a value to start from.");
  }
  let total = initial ?? array[0];
  for (let i = initial === undefined ? 1 : 0; i < array.length; i++) total = step(total, array[i], i, array);
  return total;
}

export function findIndex<E>(array: Elements<E>, test: Visitor<E, unknown>): int {
  for (let i = 0; i < array.length; i++) if (test(array[i], i, array)) return i;
  return -1;
}

export function some<E>(array: Elements<E>, test: Visitor<E, unknown>): boolean {
  return findIndex(array, test) >= 0;
}

export function every<E>(array: Elements<E>, test: Visitor<E, unknown>): boolean {
  return findIndex(array, (element, index) => !test(element, index, array)) < 0;
}

export function indexOf<E>(array: Elements<E>, value: E, start = 0): int {
  for (let i = position(start, array.length); i < array.length; i++) if (array[i] === value) return i;
  return -1;
}

const isNotNumber = (value: unknown): boolean => Number.isNaN(Number(value));

/** Unlike `indexOf`, this finds NaN. */
export function includes<E>(array: Elements<E>, value: E, start = 0): boolean {
  for (let i = position(start, array.length); i < array.length; i++) {
    if (array[i] === value || (isNotNumber(value) && isNotNumber(array[i]))) return true;
  }
  return false;
}
