import { ARRAY_CONSTRUCTORS, type ElementType } from "../element-types.js";
import { type Caller, flatOperand, type Operand, readOperand, rowMajor, sizeOf, stridesOf } from "./operands.js";
import { receiving } from "./promotion.js";
import { commonShape, mismatch } from "./shapes.js";

/** A new row-major view. */
export function newView(type: ElementType, shape: readonly number[]): Operand {
  const flat = flatOperand("the result", type, new ARRAY_CONSTRUCTORS[type](sizeOf(shape)));
  return { ...flat, kind: "view", shape, stride: stridesOf(shape, rowMajor(shape)) };
}

function requireDistinctPlaces(caller: Caller, { name, shape, stride }: Operand): void {
  if (sizeOf(shape) > 0 && shape.some((length, axis) => length > 1 && stride[axis] === 0))
    throw new RangeError(`${caller.name}: \`${name}\` has a stride of 0, so several results would share one element.`);
}

/** Where a result of exactly this shape goes, and what the call returns: the option `out`, or a new view. */
export function destinationFor(
  caller: Caller,
  given: unknown,
  type: ElementType,
  shape: readonly number[],
): readonly [out: Operand, returned: unknown] {
  if (given === undefined) {
    const out = newView(type, shape);
    return [out, { data: out.data, shape: [...shape], stride: out.stride, offset: 0 }];
  }
  const out = receiving(caller, readOperand(caller, "out", given), type);
  // A typed array stands for a shape without dimensions too.
  if (String(out.shape) !== String(out.kind === "array" && shape.length === 0 ? 1 : shape))
    throw mismatch(caller, "the shapes differ", { ...out, name: "the result", kind: "view", shape }, out);
  requireDistinctPlaces(caller, out);
  return [out, given];
}

/** An output is not broadcast, so it must have the shape that it and the sources broadcast to. */
export function checkDestination(
  caller: Caller,
  out: Operand,
  shape: readonly number[],
  sources: readonly Operand[],
): void {
  if (out.shape.length !== shape.length || out.shape.some((length, axis) => length !== shape[axis])) {
    const larger = sources.find(
      (source) => String(commonShape(caller, [source, { ...out, kind: "view" }])) !== String(out.shape),
    );
    throw mismatch(caller, `\`${out.name}\` is too small`, larger ?? out, out);
  }
  requireDistinctPlaces(caller, out);
}
