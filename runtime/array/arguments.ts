import { type ElementType, holdsBigInt, integerLimits, isFloat } from "../element-types.js";
import type { Signature } from "./declaration.js";
import { type Caller, cellOf, isScalar, type Operand, readOperand, readScalar } from "./operands.js";

/** The arguments of a function of whole arrays, checked against the roles of its parameters. */
export interface Arguments {
  /** The first array, which decides the element type. */
  readonly lead: Operand;
  /** Beside an array, a scalar stands for one that repeats it. */
  readonly operands: readonly Operand[];
}

export function readArrays(caller: Caller, { params }: Signature, args: readonly unknown[]): Arguments {
  const arrays = Object.entries(params).filter(([, role]) => role === "array" || role === "mask");
  const first = Math.max(
    0,
    arrays.findIndex(([, role], position) => role === "array" && !isScalar(args[position])),
  );
  const [name = "", role] = arrays[first] ?? [];
  const lead = readOperand(caller, name, args[first], role === "mask" ? "u8" : undefined);
  const operands = arrays.map(([name, role], position) => {
    if (position === first) return lead;
    const read = role === "array" && isScalar(args[position]) ? readScalar : readOperand;
    return read(caller, name, args[position], role === "mask" ? "u8" : lead.type);
  });
  return { lead, operands };
}

/** The `element` arguments. Nothing, if the type has no such value, so that no element equals it. */
export function readElements(
  caller: Caller,
  { params }: Signature,
  args: readonly unknown[],
  type: ElementType,
): readonly unknown[] | undefined {
  const cells = Object.entries(params).flatMap(([name, role], position) =>
    role === "element" ? [cellOf(caller, name, args[position], type)] : [],
  );
  return cells.includes(undefined) ? undefined : cells.map((cell) => cell?.[0]);
}

/** The `low` and `high` arguments, if any, as elements that select the same ones. Those of an empty range are 1 and 0. */
export function readBounds(
  caller: Caller,
  { params }: Signature,
  args: readonly unknown[],
  type: ElementType,
): readonly unknown[] {
  const given = Object.entries(params).flatMap(([name, role], position) => {
    if (role !== "low" && role !== "high") return [];
    // This throws for what is no number.
    cellOf(caller, name, args[position], type);
    return [args[position]];
  });
  if (given.length === 0 || isFloat(type)) return given;
  const [[low, high], { min, max }] = [given, integerLimits(type)];
  const from = typeof low === "bigint" ? low : Math.ceil(Number(low));
  const to = typeof high === "bigint" ? high : Math.floor(Number(high));
  const [startsInside, endsInside] = [from > min, to < max];
  const bounds = from <= max && to >= min ? [startsInside ? from : min, endsInside ? to : max] : [1, 0];
  return bounds.map((bound) => (holdsBigInt(type) ? BigInt(bound) : Number(bound)));
}
