import { memoize } from "../../../model/collections.js";
import type { Primitive } from "../../../model/definitions.js";
import { bitsOf } from "../../../model/element-types.js";
import { resolveType } from "../../../model/library.js";
import { literal, numberOf } from "../../ir/build.js";
import type { Call, Expression } from "../../ir/nodes.js";
import { rangeOf } from "../../ir/ranges.js";
import { isVectorType, vectorParts } from "../../ir/types.js";
import { parseSnippet, refusal } from "../../source/syntax.js";
import type { Lowering } from "../core/lowering.js";
import { type Builtin, isExpression, type Value } from "../core/values.js";
import { inlineBody } from "../syntax/calls.js";
import { lowerBody } from "./primitives.js";

/** How many calls back a bound is traced. Values share operands, so the work can double with each. */
const DEEPEST = 6;

const QUESTIONS: Readonly<Record<string, (value: Expression, lowering: Lowering) => number | boolean>> = {
  isConstant: ({ kind }) => kind === "constant",
  knownMax: (value, lowering) => knownMax(value, lowering, DEEPEST),
};

/**
 * The functions by which a portable body asks the compiler about a value, to choose a faster way to the same result.
 * A body that uses one has its answer only where it is called, so it is inlined.
 */
export const questionsOf = memoize(
  ({ portable, family }: Primitive): readonly Builtin[] =>
    Object.entries(QUESTIONS)
      .filter(([name]) => portable?.text.includes(`${name}(`) && !family.helpers?.text.includes(name))
      .map(([name, answer]) => ({
        kind: "builtin",
        name,
        call({ args: [arg], node, lowering }) {
          if (arg && isExpression(arg.value)) return literal(answer(arg.value, lowering));
          throw refusal(node, "call", `\`${name}\` takes a scalar or a vector.`);
        },
      })),
  new WeakMap(),
);

/** A number that no lane exceeds, read as unsigned. */
function knownMax(value: Expression, lowering: Lowering, depth: number): number {
  if (value.kind === "constant") return Number(value.value) >= 0 ? Number(value.value) : Infinity;
  if (!isVectorType(value.type)) {
    const range = rangeOf(value);
    return range && range.min >= 0 ? range.max : Infinity;
  }
  const definition = value.kind === "variable" ? lowering.builder.definitionOf(value) : undefined;
  if (definition) return knownMax(definition, lowering, depth);
  const declared = value.kind === "call" && depth > 0 ? maxOfCall(value, lowering, depth - 1) : undefined;
  return Math.min(declared ?? Infinity, 2 ** bitsOf(vectorParts(value.type).element) - 1);
}

/** Runs the primitive's `atMost`, with a bound in the place of each register and element. */
function maxOfCall({ routine, args }: Call, lowering: Lowering, depth: number): number | undefined {
  const { instance, specialization } = routine;
  const { atMost, params } = instance.primitive;
  if (!atMost || !specialization || params.some(({ variadic }) => variadic)) return undefined;
  const node = parseSnippet(atMost);
  const [passed, immediates] = [[...args], [...specialization.immediates]];
  const operands = params.map((param) => {
    const given = (value: Value) => ({ param, value, node });
    if (param.role === "type") return given({ kind: "namespace", element: resolveType(instance, "second") });
    const arg = param.role === "immediate" ? literal(immediates.shift() ?? 0) : (passed.shift() ?? literal(0));
    const isBounded = param.role === "register" || param.role === "element";
    return given(isBounded && isExpression(arg) ? literal(knownMax(arg, lowering, depth)) : arg);
  });
  const { value } = lowering.builder.capture(() =>
    inlineBody(node, lowering, (frame) => lowerBody(instance, atMost, operands, frame, lowering)),
  );
  return isExpression(value) ? numberOf(value) : undefined;
}
