import { present } from "../../../model/collections.js";
import { bitsOf, type ElementType, isFloat } from "../../../model/element-types.js";
import { binary, literal, numberOf } from "../../ir/build.js";
import type { Expression } from "../../ir/nodes.js";
import { toFloat, toInt32 } from "../../ir/numbers.js";
import { INT32, type Interval, isWithin, rangeOf, rangeOfElement, SAFE, UNWRAPPED, unionOf } from "../../ir/ranges.js";
import { chosen, expectNumbers, packOf } from "./expressions.js";
import type { Active, Lanes } from "./lanes.js";
import { maskOf } from "./masks.js";
import { elementFor, elementOf, holds, type Pack, relative } from "./packs.js";
import { truncated } from "./truncation.js";
import { reinterpreted, resized, saturated } from "./widths.js";

type Binary = Expression & { kind: "binary" };

/**
 * `expression | 0` in every lane, wrapped to the element type. The work is done in the narrowest lanes that can: those
 * that hold the value, or those that are asked for, where the low bits depend on no higher ones.
 */
export function integersOf(expression: Expression, element: ElementType, active: Active, lanes: Lanes): Pack {
  expectNumbers(expression);
  if (!lanes.divergence.varies(expression)) return lanes.splat(expression, element);
  return lanes.once(expression, element, active, () => {
    const range = rangeOf(expression);
    const exact = lanes.integersFor(range);
    const pack =
      exact && bitsOf(exact) < bitsOf(element)
        ? integersOf(expression, exact, active, lanes)
        : new IntegerCode(element, active, lanes).of(expression);
    return resized(pack, element, range, lanes);
  });
}

/** Gives values in the wanted lanes, or in wider ones. */
class IntegerCode {
  constructor(
    private readonly wanted: ElementType,
    private readonly active: Active,
    private readonly lanes: Lanes,
  ) {}

  of(expression: Expression): Pack {
    const { wanted, active, lanes } = this;
    if (expression.kind === "conditional")
      return chosen(expression, wanted, (arm, running) => integersOf(arm, wanted, running, lanes), active, lanes);
    if (!isWithin(rangeOf(expression), SAFE)) return truncated(expression, active, lanes);
    switch (expression.kind) {
      case "variable":
      case "read": {
        const counter =
          expression.kind === "variable" ? lanes.layout.loop?.counter(expression, wanted, lanes) : undefined;
        const pack = counter ?? packOf(expression, active, lanes);
        return isFloat(elementOf(pack)) ? truncated(expression, active, lanes) : pack;
      }
      case "convert":
        return this.conversion(expression.operand);
      case "unary":
        return this.unary(expression);
      case "binary":
        return this.binary(expression);
      default:
        return truncated(expression, active, lanes);
    }
  }

  private in(element: ElementType, operand: Expression): Pack {
    return integersOf(operand, element, this.active, this.lanes);
  }

  /** The lanes that hold all of the operands. */
  private exactFor(...operands: readonly Expression[]): ElementType | undefined {
    return this.lanes.integersFor(operands.map(rangeOf).reduce(unionOf));
  }

  private conversion(operand: Expression): Pack {
    const { wanted, active, lanes } = this;
    if (operand.type === "bool")
      return lanes.primitives.each("zeroUnless", maskOf(operand, wanted, active, lanes), lanes.constant(1, wanted));
    return rangeOf(operand) ? this.in(wanted, operand) : truncated(operand, active, lanes);
  }

  private unary(expression: Expression & { kind: "unary" }): Pack {
    const { lanes } = this;
    const { primitives } = lanes;
    const { operator, operand } = expression;
    if (operator === "clz") return primitives.each("leadingZeros", this.in("u32", operand));
    if (operator === "neg") return primitives.each("neg", this.in(this.wanted, operand));
    if (operator !== "abs") return truncated(expression, this.active, lanes);
    const inner = operand.kind === "convert" ? operand.operand : operand;
    const isDifference =
      inner.kind === "binary" &&
      inner.operator === "sub" &&
      isWithin(rangeOf(inner), inner.type === "f64" ? SAFE : UNWRAPPED);
    const ofBoth = isDifference ? this.exactFor(inner.left, inner.right) : undefined;
    const unsigned = (pack: Pack): Pack => reinterpreted(pack, relative(elementOf(pack), "Unsigned"), lanes);
    if (isDifference && ofBoth)
      return unsigned(primitives.each("absDiff", this.in(ofBoth, inner.left), this.in(ofBoth, inner.right)));
    const exact = this.exactFor(operand);
    return exact
      ? unsigned(primitives.each("abs", this.in(exact, operand)))
      : truncated(expression, this.active, lanes);
  }

  private binary(expression: Binary): Pack {
    const { operator, left, right } = expression;
    const { wanted, lanes } = this;
    switch (operator) {
      case "shl":
      case "shr":
        return this.shift(expression);
      case "min":
      case "max":
        return this.extreme(expression);
      case "div":
      case "rem":
        return this.division(expression);
      default: {
        // No target multiplies bytes.
        const element = operator === "mul" && bitsOf(wanted) === 8 ? relative(wanted, "Wide") : wanted;
        return lanes.primitives.each(operator, this.in(element, left), this.in(element, right));
      }
    }
  }

  private shift({ operator, type, left, right }: Binary): Pack {
    const { wanted, lanes } = this;
    const { primitives } = lanes;
    const functor = operator === "shl" ? "shiftLeft" : "shiftRight";
    const word = type === "u32" ? "u32" : "i32";
    if (lanes.divergence.varies(right))
      return primitives.each(`${functor}ByLanes`, this.in(word, left), this.in(word, right));
    const known = numberOf(right);
    const count = known === undefined ? lanes.scalar(toInt32(right)) : literal(known & 31);
    const most = numberOf(count) ?? 31;
    const shiftIn = (element: ElementType): Pack => primitives.each(functor, this.in(element, left), count);
    if (operator === "shl") return shiftIn(most < bitsOf(wanted) ? wanted : word);
    const exact = this.exactFor(left) ?? word;
    // The low bits of the result need only this many of the operand's.
    const isHalfEnough = bitsOf(wanted) + most <= 16 && bitsOf(exact) > 16;
    if (isHalfEnough) return resized(shiftIn("u16"), wanted, undefined, lanes);
    return shiftIn(most < bitsOf(exact) ? exact : word);
  }

  private extreme(expression: Binary): Pack {
    const { operator, left, right } = expression;
    const { wanted, active, lanes } = this;
    const clamp = clampOf(expression);
    const [limits, source] = [clamp && elementFor(clamp, bitsOf(wanted)), clamp && this.exactFor(clamp.value)];
    const fillsType = limits && clamp && isWithin(rangeOfElement(limits), clamp);
    if (fillsType && source && bitsOf(source) > bitsOf(limits))
      return saturated(this.in(source, clamp.value), limits, lanes);
    const exact = this.exactFor(left, right);
    if (!exact) return truncated(expression, active, lanes);
    return lanes.primitives.each(operator, this.in(exact, left), this.in(exact, right));
  }

  /** No target divides integers, and a quotient of floats has the same whole part. */
  private division(expression: Binary): Pack {
    const { operator, left, right } = expression;
    const { wanted, active, lanes } = this;
    if (![left, right].every((operand) => isWithin(rangeOf(operand), INT32)))
      return truncated(expression, active, lanes);
    const shift = Math.log2(numberOf(right) ?? NaN);
    if (Number.isInteger(shift) && isWithin(rangeOf(left), { ...INT32, min: 0 })) {
      const [kind, amount] = operator === "div" ? (["shr", shift] as const) : (["and", 2 ** shift - 1] as const);
      return this.in(wanted, binary(kind, toInt32(left), literal(amount)));
    }
    const quotient =
      this.shortQuotient(left, right) ?? truncated(binary("div", toFloat(left), toFloat(right)), active, lanes);
    if (operator === "div") return quotient;
    const { primitives } = lanes;
    const element = elementOf(quotient);
    return primitives.each("sub", this.in(element, left), primitives.each("mul", quotient, this.in(element, right)));
  }

  /** A 16-bit number over a constant, as a product with its inverse, where the error of that never reaches a whole step. */
  private shortQuotient(dividend: Expression, by: Expression): Pack | undefined {
    const { lanes } = this;
    const [range, divisor] = [rangeOf(dividend), numberOf(by) ?? 0];
    if (!range || !holds("u16", range) || divisor < 2 || divisor > 0xffff || lanes.layout.leastBits > 16)
      return undefined;
    const shift = Math.ceil(Math.log2(divisor)) - 1;
    const scale = 2 ** (16 + shift);
    const inverse = Math.ceil(scale / divisor);
    if (inverse > 0xffff || (inverse * divisor - scale) * range.max >= scale) return undefined;
    const high = lanes.primitives.each("mulHigh", this.in("u16", dividend), lanes.constant(inverse, "u16"));
    return lanes.primitives.each("shiftRight", high, literal(shift));
  }
}

/** The value and the limits of `min(max(value, low), high)`, in any order, or of half of that. */
function clampOf(expression: Expression): (Interval & { readonly value: Expression }) | undefined {
  if (expression.kind !== "binary" || (expression.operator !== "min" && expression.operator !== "max"))
    return undefined;
  const { operator, left, right } = expression;
  const [operand, limit] = left.kind === "constant" ? [right, numberOf(left)] : [left, numberOf(right)];
  const { value, min, max } = clampOf(operand) ?? { value: operand, ...present(rangeOf(operand), "a range") };
  if (limit === undefined || limit < min || limit > max) return undefined;
  return operator === "min" ? { value, min, max: limit } : { value, min: limit, max };
}
