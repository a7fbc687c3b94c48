import { present } from "../../model/collections.js";
import { bitsOf, isFloat } from "../../model/element-types.js";
import type { Expression } from "../ir/nodes.js";
import { INT32, magnitudeOf, rangeOf, rangeOfElement } from "../ir/ranges.js";
import { elementOfValue, valuesOf } from "../lower/vectorize/expressions.js";
import { integersOf } from "../lower/vectorize/integers.js";
import type { Lanes } from "../lower/vectorize/lanes.js";
import { elementOf, holds, type Pack, relative } from "../lower/vectorize/packs.js";
import { reinterpreted } from "../lower/vectorize/widths.js";
import { plain, type Total } from "./totals.js";

/** The lanes in which a total is gathered, for so many blocks of rounds at a time. */
export interface Accumulator {
  readonly initial: Pack;
  readonly mostBlocks: number;
  /** Computes what these rounds bring, and gives a function that adds it to the lanes. */
  prepare(): (lanes: Pack) => Pack;
  /** What the lanes hold together. */
  finish(lanes: Pack): Expression;
}

/** Narrow lanes are worth emptying this often, and no more. */
const FEWEST_BLOCKS = 60;
/** Floats that go to the `f64` total this often keep their error small, however long the loop is. */
const BLOCKS_OF_FLOATS = 256;

const FINISHES = {
  add: "Add",
  and: "And",
  or: "Or",
  xor: "Xor",
  min: "Min",
  max: "Max",
  minFast: "Min",
  maxFast: "Max",
} as const;

export function accumulatorOf(total: Total, lanes: Lanes): Accumulator {
  const { primitives } = lanes;
  const { operator, term, wraps } = total;
  const narrow = operator === "add" ? integerSum(total, lanes) : undefined;
  if (narrow) return narrow;
  const isExactSum = operator === "add" && !wraps && rangeOf(term) !== undefined;
  const element =
    operator !== "add"
      ? elementOfValue(term, lanes)
      : wraps
        ? "i32"
        : isExactSum
          ? "f64"
          : (lanes.layout.precision ?? "f64");
  const { min, max } = rangeOfElement(element) ?? { min: -Infinity, max: Infinity };
  const identity = operator.startsWith("min") ? max : operator.startsWith("max") ? min : operator === "and" ? -1 : 0;
  const inLanes = (value: Expression): Pack => valuesOf(value, element, undefined, lanes);
  return {
    initial: lanes.constant(identity, element),
    mostBlocks: operator === "add" && element === "f32" ? BLOCKS_OF_FLOATS : Infinity,
    prepare() {
      if (operator === "add" && isFloat(element) && term.kind === "binary" && term.operator === "mul") {
        const [left, right] = [inLanes(term.left), inLanes(term.right)];
        return (sums) => primitives.each("mulAdd", left, right, sums);
      }
      const values = inLanes(term);
      return (sums) => primitives.each(operator, sums, values);
    },
    finish: (sums) => reduced(sums, operator, lanes),
  };
}

function reduced(pack: Pack, operator: Total["operator"], { primitives }: Lanes): Expression {
  const element = elementOf(pack);
  return primitives.call(
    element,
    `reduce${FINISHES[operator]}`,
    pack.reduce((a, b) => primitives.call(element, operator, a, b)),
  );
}

/** Sums of neighbouring lanes, in signed lanes of so many bits. Which lane a term is in does not matter to a sum. */
function pairedUp(pack: Pack, bits: number, lanes: Lanes): Pack {
  const element = elementOf(pack);
  return bitsOf(element) < bits
    ? pairedUp(lanes.primitives.each("sumPairs", pack), bits, lanes)
    : reinterpreted(pack, relative(element, "Signed"), lanes);
}

/** In the narrowest lanes that do not overflow too soon. */
function integerSum({ term, wraps }: Total, lanes: Lanes): Accumulator | undefined {
  const { primitives, layout } = lanes;
  const range = rangeOf(term);
  const exact = lanes.integersFor(range);
  if (!range || !exact) return undefined;
  const product = plain(term);
  const isShort = (factor: Expression): boolean => layout.leastBits <= 16 && holds("i16", rangeOf(factor));
  const isDot =
    bitsOf(exact) === 32 &&
    product.kind === "binary" &&
    product.operator === "mul" &&
    isShort(product.left) &&
    isShort(product.right);
  const [source, size] = [isDot ? "i16" : exact, Math.max(magnitudeOf(range), 1)] as const;
  const blocksIn = (bits: number): number =>
    Math.floor(Math.min((2 ** (bits - 1) - 1) / ((size * bits) / bitsOf(source)), INT32.max / (size * layout.count)));
  const suits = (bits: number): boolean =>
    bits >= bitsOf(exact) && (blocksIn(bits) >= FEWEST_BLOCKS || (bits === 32 && wraps));
  const element = (["i8", "i16", "i32"] as const).find((one) => suits(bitsOf(one)));
  if (!element) return undefined;
  const [bits, zero] = [bitsOf(element), present(lanes.constant(0, element)[0], "a part")];
  const inLanes = (value: Expression): Pack => integersOf(value, source, undefined, lanes);
  return {
    initial: lanes.fill(source, () => zero),
    mostBlocks: bits === 32 && wraps ? Infinity : blocksIn(bits),
    prepare() {
      const values = isDot
        ? primitives.each("dot", inLanes(product.left), inLanes(product.right))
        : pairedUp(inLanes(term), bits, lanes);
      return (sums) => primitives.each("add", sums, values);
    },
    finish: (sums) => reduced(pairedUp(sums, 32, lanes), "add", lanes),
  };
}
