import { CLASSES, element, isFloat, resident } from "./support.js";

export const sizeOf = (shape) => shape.reduce((size, length) => size * length, 1);

/** Every position of a shape, in row-major order. */
export function positionsOf(shape) {
  return shape.reduce((all, length) => all.flatMap((p) => Array.from({ length }, (_, i) => [...p, i])), [[]]);
}

/** The element at a position, which may have more axes than the view, and any index along one of length 1. */
export function at({ data, shape, stride, offset }, position) {
  let index = offset;
  for (let axis = 0; axis < shape.length; axis++)
    if (shape[axis] > 1) index += position[axis + position.length - shape.length] * stride[axis];
  return data[index];
}

export const elementsOf = (view) => positionsOf(view.shape).map((position) => at(view, position));

/** Small whole numbers, whose sums are exact, with the axes in any order and direction, and perhaps gaps and a NaN. */
export function randomView(type, shape, next, hasNaN = false) {
  const order = shape.map((_, axis) => [next() % 2 ? -axis : next() % 3, axis]).sort(([p], [q]) => p - q);
  const stride = [];
  let [size, offset] = [next() % 5 === 0 ? 2 : 1, next() % 3];
  for (const [, axis] of order) {
    stride[axis] = next() % 5 === 0 ? -size : size;
    if (stride[axis] < 0) offset += size * Math.max(shape[axis] - 1, 0);
    size *= Math.max(shape[axis], 1) + (next() % 5 === 0 ? 1 : 0);
  }
  const data = new CLASSES[type](size + 2);
  for (let i = 0; i < data.length; i++) data[i] = element(type, (next() % 7) - (type[0] === "u" ? 0 : 3));
  if (hasNaN && isFloat(type)) data[next() % data.length] = Number.NaN;
  return { data: next() % 3 === 0 ? resident(data) : data, shape, stride, offset };
}

/** Where two lists first differ by more than a tolerance, as text. */
export function disagreement(actual, expected, tolerance = 0) {
  if (actual.length !== expected.length) return `length ${actual.length}, not ${expected.length}`;
  const isClose = (x, y) =>
    x === y || Object.is(x, y) || Math.abs(Number(x) - Number(y)) <= tolerance * (1 + Math.abs(Number(y)));
  const odd = expected.findIndex((y, i) => !isClose(actual[i], y));
  return odd < 0 ? undefined : `${actual[odd]} at ${odd}, not ${expected[odd]}`;
}
