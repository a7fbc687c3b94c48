import type { TypedArray } from "../element-types.js";
import type { Dispatcher } from "./function.js";
import { isTypedArray, type Options } from "./operands.js";
import { override } from "./types.js";

// Views that all have one shape and one layout, without gaps, are as good as typed arrays to an element-wise function.
// Anything doubtful is left to the general way, which also finds what is wrong.

interface Candidate {
  readonly data?: unknown;
  readonly shape?: unknown;
  readonly stride?: unknown;
  readonly offset?: unknown;
}

interface Layout {
  readonly shape: readonly number[];
  readonly stride: number[];
  readonly size: number;
  readonly isRowMajor: boolean;
}

function isCandidate(value: unknown): value is Candidate {
  return typeof value === "object" && value !== null && !ArrayBuffer.isView(value);
}

/** Row-major or column-major, by which of its outermost axes the view steps along one at a time. */
function layoutOf({ shape, stride: given }: Candidate): Layout | undefined {
  if (!Array.isArray(shape)) return undefined;
  const isRowMajor = !Array.isArray(given) || given[shape.length - 1] === 1;
  const stride: number[] = shape.slice();
  let size = 1;
  for (let step = 0; step < shape.length; step++) {
    const axis = isRowMajor ? shape.length - 1 - step : step;
    // The stride of an axis of length 1 says nothing of the order.
    if (!Number.isInteger(shape[axis]) || shape[axis] < (isRowMajor ? 1 : 2)) return undefined;
    stride[axis] = size;
    size *= shape[axis];
  }
  return { shape, stride, size, isRowMajor };
}

function areEqual(given: unknown, expected: readonly number[]): boolean {
  if (!Array.isArray(given) || given.length !== expected.length) return false;
  for (let axis = 0; axis < expected.length; axis++) if (given[axis] !== expected[axis]) return false;
  return true;
}

function elementsOf(value: unknown, layout: Layout): TypedArray | undefined {
  if (!isCandidate(value)) return undefined;
  const { data, shape, stride, offset = 0 } = value;
  const isAlike =
    areEqual(shape, layout.shape) && (stride === undefined ? layout.isRowMajor : areEqual(stride, layout.stride));
  if (!isAlike || !isTypedArray(data) || typeof offset !== "number" || !Number.isInteger(offset)) return undefined;
  const end = offset + layout.size;
  if (offset < 0 || end > data.length || Reflect.get(data, override) !== undefined) return undefined;
  return layout.size === data.length ? data : data.subarray(offset, end);
}

/** The result of the call, if its arrays are all such views. */
export function mapDenseViews(dispatcher: Dispatcher, args: readonly unknown[], { out, where }: Options): unknown {
  const model = args.find(isCandidate);
  const layout = model && layoutOf(model);
  if (!layout) return undefined;
  const flat: unknown[] = [];
  for (const arg of args) {
    const elements = typeof arg === "object" ? elementsOf(arg, layout) : arg;
    if (elements === undefined && arg !== undefined) return undefined;
    flat.push(elements);
  }
  const options = { out: elementsOf(out, layout), where: elementsOf(where, layout) };
  if ((out !== undefined && !options.out) || (where !== undefined && !options.where)) return undefined;
  flat.push(out === undefined && where === undefined ? undefined : options);
  const data: unknown = Reflect.apply(dispatcher.exported, undefined, flat);
  return out ?? { data, shape: [...layout.shape], stride: layout.stride, offset: 0 };
}
