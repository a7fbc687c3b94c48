import { present } from "../../../model/collections.js";
import { numberOf } from "../../ir/build.js";
import type { Expression } from "../../ir/nodes.js";
import { toFloat } from "../../ir/numbers.js";
import { fitsExactly, INT32, rangeOf } from "../../ir/ranges.js";
import { isBigIntType, isVectorType } from "../../ir/types.js";
import {
  type Active,
  blankFor,
  declareMutable,
  ifAny,
  isWorthSkipping,
  type Lanes,
  NoVectorForm,
  select,
  within,
} from "./lanes.js";

const BIT_OPERATIONS = "it works on the bits of a number";

/** The expression in every lane: a vector for a number, and a mask for a boolean. */
export function vectorOf(expression: Expression, active: Active, lanes: Lanes): Expression {
  const { operate } = lanes;
  const inner = (operand: Expression): Expression => vectorOf(operand, active, lanes);
  if (isBigIntType(expression.type)) throw new NoVectorForm("it computes with a bigint");
  if (isVectorType(expression.type)) throw new NoVectorForm("it computes with vectors of its own");
  if (!lanes.divergence.varies(expression))
    return operate(expression.type === "bool" ? "maskOf" : "vectorOf", expression);
  if (expression.type === "u32") throw new NoVectorForm(BIT_OPERATIONS);
  switch (expression.kind) {
    case "variable":
      return present(lanes.vectors.get(expression), `the vector for ${expression.name}`);
    case "unary":
      if (expression.operator === "clz") throw new NoVectorForm(BIT_OPERATIONS);
      return operate(expression.operator, inner(expression.operand));
    case "binary":
      if (expression.type === "i32") return onIntegers(expression, active, lanes);
      return operate(expression.operator, inner(expression.left), inner(expression.right));
    case "compare":
      return operate(expression.operator, inner(expression.left), inner(expression.right));
    case "convert":
      return converted(expression, inner(expression.operand), lanes);
    case "math": {
      const [base, exponent] = expression.args;
      if (expression.name === "pow" && base && exponent && numberOf(base) === 2)
        return operate("exp2", inner(exponent));
      const isConstantPower = expression.name === "pow" && base && exponent?.kind === "constant";
      return isConstantPower
        ? operate("constantPow", inner(base), exponent)
        : operate(expression.name, ...expression.args.map(inner));
    }
    case "conditional":
      return chosen(expression, active, lanes);
    case "call":
      throw new NoVectorForm("it calls a primitive");
    default:
      throw new NoVectorForm("it reads an array at an index that depends on the element");
  }
}

/** Integers are held in float lanes too, so what may leave 32 bits is wrapped by hand. */
function onIntegers(expression: Expression & { kind: "binary" }, active: Active, lanes: Lanes): Expression {
  const { operator, left, right } = expression;
  const exact: Expression = { ...expression, type: "f64", left: toFloat(left), right: toFloat(right) };
  const isStepOfOne = operator === "add" && Math.abs(numberOf(right) ?? 0) === 1;
  const isCounterStep = isStepOfOne && left.kind === "variable" && lanes.divergence.isCounter(left);
  const isSum = operator === "add" || operator === "sub";
  const isSmallProduct = operator === "mul" && Math.abs(rangeOf(expression)?.min ?? INT32.min) < INT32.max;
  if (!isSum && !isSmallProduct && !["min", "max", "div", "rem"].includes(operator))
    throw new NoVectorForm(BIT_OPERATIONS);
  const result = vectorOf(exact, active, lanes);
  return isCounterStep || fitsExactly(exact, INT32) ? result : lanes.operate("toInt32", result);
}

function converted({ type, operand }: Expression & { kind: "convert" }, vector: Expression, lanes: Lanes): Expression {
  if (operand.type === "bool") return lanes.operate("toNumber", vector);
  if (type === "i32" && !fitsExactly(operand, INT32)) return lanes.operate("toInt32", vector);
  return type === "f32" && lanes.element !== "f32" ? lanes.operate("fround", vector) : vector;
}

/** `?:`, `&&` and `||`. Both arms are computed and blended, but for an expensive one that no lane takes. */
function chosen(expression: Expression & { kind: "conditional" }, active: Active, lanes: Lanes): Expression {
  const { builder, operate } = lanes;
  const { condition, ifTrue, ifFalse } = expression;
  if (!lanes.divergence.varies(condition)) {
    const variable = declareMutable("arm", blankFor(expression, lanes), lanes);
    const take = (arm: Expression) => (): void =>
      builder.emit({ kind: "assign", variable, value: vectorOf(arm, active, lanes) });
    builder.emitIf(condition, builder.capture(take(ifTrue)), builder.capture(take(ifFalse)));
    return variable;
  }
  const mask = builder.fixExpression(vectorOf(condition, active, lanes), "mask");
  const arm = (value: Expression, takers: () => Expression): Expression => {
    if (!isWorthSkipping(value, lanes.divergence)) return vectorOf(value, active, lanes);
    const running = within(active, takers(), lanes);
    const variable = declareMutable("arm", blankFor(value, lanes), lanes);
    ifAny(running, () => builder.emit({ kind: "assign", variable, value: vectorOf(value, running, lanes) }), lanes);
    return variable;
  };
  const [yes, no] = [() => arm(ifTrue, () => mask), () => arm(ifFalse, () => operate("not", mask))];
  if (ifFalse.kind === "constant" && ifFalse.value === false) return operate("both", mask, yes());
  if (ifTrue.kind === "constant" && ifTrue.value === true) return operate("either", mask, no());
  return select(mask, yes(), no(), lanes);
}
