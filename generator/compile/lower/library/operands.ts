import type { ts } from "ts-morph";
import type { Parameter } from "../../../model/definitions.js";
import { holdsBigInt } from "../../../model/element-types.js";
import { type Instance, labelOf, limitOfImmediate, resolveType } from "../../../model/library.js";
import { literal, numberOf } from "../../ir/build.js";
import type { Expression } from "../../ir/nodes.js";
import { toElement, toInt } from "../../ir/numbers.js";
import { refusal } from "../../source/syntax.js";
import { type Lowering, unavailable } from "../core/lowering.js";
import { type Argument, isExpression, type Value, VOID } from "../core/values.js";
import { expectWritable, lowerIndex } from "../data/arrays.js";

/** A primitive's parameter with its value. A variadic one has a tuple. */
export interface Operand extends Argument {
  readonly param: Parameter;
}

/** Pairs the arguments of a call with the parameters, fills in defaults, and converts each to its role. */
export function operandsFor(
  instance: Instance,
  args: readonly Argument[],
  call: ts.Node,
  lowering: Lowering,
  fixedLanes?: number,
): Operand[] {
  return instance.primitive.params.map((param, position) => {
    const coerced = (argument: Argument): Value => coerce(instance, param, argument, lowering, fixedLanes);
    const argument = args[position] ?? { value: defaultOf(instance, param), node: call };
    if (!param.variadic) return { param, value: coerced(argument), node: argument.node };
    const isForwarded = argument.value.kind === "array" && args.length === position + 1;
    const value: Value = isForwarded ? argument.value : { kind: "tuple", items: args.slice(position).map(coerced) };
    return { param, value, node: argument.node };
  });
}

function defaultOf(instance: Instance, { role, of, default: value }: Parameter): Value {
  if (value === undefined) return VOID;
  const isBig = role === "element" && holdsBigInt(resolveType(instance, of));
  return literal(isBig ? BigInt(Math.trunc(Number(value))) : value);
}

function coerce(
  instance: Instance,
  param: Parameter,
  argument: Argument,
  lowering: Lowering,
  fixedLanes?: number,
): Value {
  const { value, node } = argument;
  if (value.kind === "array" && value.isRest) {
    throw refusal(node, "call", `\`...${value.name}\` can be passed on only as the whole of a variadic parameter.`);
  }
  if (param.writable) expectWritable(argument);
  if (!isExpression(value)) return value;
  switch (param.role) {
    case "element":
      return toElement(value, resolveType(instance, param.of));
    case "int":
      return toInt(value);
    case "index":
      return lowerIndex(argument, lowering);
    case "immediate":
      return checkImmediate(instance, param, value, node, lowering, fixedLanes);
    default:
      return value;
  }
}

function checkImmediate(
  instance: Instance,
  param: Parameter,
  value: Expression,
  node: ts.Node,
  lowering: Lowering,
  fixedLanes?: number,
): Expression {
  const { environment } = lowering;
  const known = numberOf(value);
  if (known === undefined && environment.purpose === "callable") return toInt(value);
  if (known === undefined && lowering.unrollFor(value)) return literal(0);
  const subject = (): string => `\`${param.name}\` of \`${labelOf(instance)}\``;
  if (known === undefined || (known | 0) !== known) {
    const message = `${subject()} must be an integer that is known at compile time. To visit every lane, use \`for (const lane of ${instance.type}.laneIndexes)\`.`;
    throw refusal(node, "not-constant", message);
  }
  const countsLanes = !fixedLanes && (param.below === "lanes" || param.below === "lanes+1");
  const lanes = countsLanes ? environment.lanesOf(instance.type) : (fixedLanes ?? 1);
  const limit = limitOfImmediate(param, instance, lanes);
  if (limit === undefined || (known >= 0 && known < limit)) return literal(known | 0);
  const message = `${subject()} must be from 0 to ${limit - 1}${countsLanes ? ` on ${environment.target.name}` : ""}, not ${known}.`;
  throw countsLanes && known > 0 ? unavailable(node, message) : refusal(node, "call", message);
}
