import { type ElementType, holdsBigInt, integerLimits, isFloat } from "../element-types.js";
import type { Signature } from "./declaration.js";
import type { Dispatcher } from "./function.js";
import { checkAs, readFloats } from "./halves.js";
import { type Caller, cellOf, isScalar, type Operand, readOperand, readScalar } from "./operands.js";
import { asType, commonType } from "./promotion.js";

/** The arguments of a function of whole arrays, checked against the roles of its parameters. */
export interface Arguments {
  /** An array that has the element type of the call, or is converted to it. */
  readonly lead: Operand;
  /** Beside an array, a scalar stands for one that repeats it. */
  readonly operands: readonly Operand[];
}

export function readArrays(
  caller: Dispatcher,
  { params, widens, takesHalves }: Signature,
  args: readonly unknown[],
  as?: unknown,
): Arguments {
  const arrays = Object.entries(params).filter(([, role]) => role === "array" || role === "mask");
  const read = (name: string, value: unknown): Operand =>
    takesHalves ? readFloats(caller, name, value, as) : readOperand(caller, name, value);
  const given = arrays.map(([name, role], position) =>
    role === "array" && !isScalar(args[position]) ? read(name, args[position]) : undefined,
  );
  const typed = given.flatMap((operand) => operand ?? []);
  const [name = "", role] = arrays[0] ?? [];
  const first = typed[0] ?? readOperand(caller, name, args[0], role === "mask" ? "u8" : undefined);
  checkAs(caller, as, typed);
  const common = commonType([first, ...typed]);
  const type = widens && !caller.find("main", common) ? "f64" : common;
  const operands = arrays.map(([name, role], position) => {
    if (role === "mask") return readOperand(caller, name, args[position], "u8");
    return asType(given[position] ?? readScalar(caller, name, args[position], type), type);
  });
  return { lead: asType(typed.find((operand) => operand.type === type) ?? first, type), operands };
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
