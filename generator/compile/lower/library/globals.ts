import { counted } from "../../../model/wording.js";
import { ARRAY_CLASSES, type ArrayClass, classNameOf } from "../../ir/arrays.js";
import { binary, compare, conditional, constant, convert, literal, math, numberOf, unary } from "../../ir/build.js";
import { type Expression, MATH_FUNCTIONS, type MathFunction, type UnaryOperator } from "../../ir/nodes.js";
import { arithmetic, narrowed, toBoolean, toFloat, toInt32 } from "../../ir/numbers.js";
import { INT32, isWithin, rangeOf } from "../../ir/ranges.js";
import { bytesOf, isBigIntType } from "../../ir/types.js";
import { refusal } from "../../source/syntax.js";
import type { Lowering } from "../core/lowering.js";
import {
  type Argument,
  type Builtin,
  type CallSite,
  expectNumber,
  expectScalar,
  type Value,
  VOID,
} from "../core/values.js";
import { exactBigInt, lowBitsOf } from "../data/bigints.js";
import { joinText } from "../data/strings.js";
import { arrayFrom, arrayOf, blankTuple, constructArray, tupleFrom } from "../data/tables.js";
import { openListOf, reduceOpen } from "../data/variadics.js";
import { power } from "../syntax/operators.js";
import { constructDataView } from "./data-view.js";

// The part of JavaScript's standard library that kernels have.

export function builtinFunction(name: string, call: (site: CallSite) => Value): Builtin {
  return { kind: "builtin", name, call };
}

/** Any further arguments are ignored, as in JavaScript: `a.every(Number.isFinite)` passes three. */
export function expectArguments(name: string, count: number, { args, node }: CallSite): readonly Argument[] {
  if (args.length >= count) return args.slice(0, count);
  throw refusal(node, "call", `\`${name}\` takes ${counted(count, "argument")} in a kernel, not ${args.length}.`);
}

function object(name: string, members: Readonly<Record<string, Value>>, call?: (site: CallSite) => Value): Builtin {
  return {
    kind: "builtin",
    name,
    call,
    member: (member) => (Object.hasOwn(members, member) ? members[member] : undefined),
  };
}

/** A function of a fixed count of numbers, each of which it may use more than once. */
function ofNumbers(
  name: string,
  count: number,
  build: (lowering: Lowering, ...args: Expression[]) => Expression,
): Builtin {
  return builtinFunction(name, (site) => {
    const { lowering } = site;
    const args = expectArguments(name, count, site).map((arg) => expectNumber(arg, `An argument of \`${name}\``));
    return narrowed(build(lowering, ...args.map((arg) => lowering.builder.fixExpression(arg))));
  });
}

function ofScalar(name: string, build: (value: Expression, lowering: Lowering) => Value): (site: CallSite) => Value {
  return (site) => {
    const [value = literal(0)] = expectArguments(name, 1, site).map((arg) =>
      expectScalar(arg, `The argument of \`${name}\``),
    );
    return build(value, site.lowering);
  };
}

const float = (value: number): Expression => constant("f64", value);
const constantsOf = (source: object, names: string): Record<string, Value> =>
  Object.fromEntries(names.split(" ").map((name) => [name, literal(Number(Reflect.get(source, name)))]));

function rounding(operator: UnaryOperator): Builtin {
  return ofNumbers(`Math.${operator}`, 1, (_, x) => (rangeOf(x) ? x : unary(operator, toFloat(x))));
}

/** Joins the values in a balanced tree. A spread tuple has thousands, and every later step recurses over the result. */
function inPairs(
  values: readonly Expression[],
  join: (a: Expression, b: Expression) => Expression,
): Expression | undefined {
  if (values.length < 2) return values[0];
  const middle = Math.ceil(values.length / 2);
  const [left, right] = [inPairs(values.slice(0, middle), join), inPairs(values.slice(middle), join)];
  return left && right && join(left, right);
}

function extremum(operator: "min" | "max", ofNothing: number): Builtin {
  const name = `Math.${operator}`;
  const ofAll = (args: readonly Argument[]): Value => {
    const numbers = args.map((arg) => expectNumber(arg, `An argument of \`${name}\``));
    return inPairs(numbers, (a, b) => arithmetic(operator, a, b)) ?? float(ofNothing);
  };
  const ofTwo = builtinFunction(name, ({ args }) => ofAll(args.slice(0, 2)));
  return builtinFunction(name, ({ args, node, lowering }) => {
    const list = openListOf(args, lowering);
    return list ? reduceOpen(list, ofTwo, float(ofNothing), node, lowering) : ofAll(args);
  });
}

function sign(x: Expression): Expression {
  const value = toFloat(x);
  return conditional(
    compare("gt", value, float(0)),
    float(1),
    conditional(compare("lt", value, float(0)), float(-1), value),
  );
}

function isMathFunction(name: string): name is MathFunction {
  return name in MATH_FUNCTIONS;
}

const MATH = object("Math", {
  ...constantsOf(Math, "E LN10 LN2 LOG10E LOG2E PI SQRT1_2 SQRT2"),
  ...Object.fromEntries(
    Object.keys(MATH_FUNCTIONS)
      .filter(isMathFunction)
      .map((name) => [
        name,
        ofNumbers(`Math.${name}`, MATH_FUNCTIONS[name], (_, ...args) => math(name, args.map(toFloat))),
      ]),
  ),
  pow: ofNumbers("Math.pow", 2, (lowering, base, exponent) => power(base, exponent, lowering)),
  abs: ofNumbers("Math.abs", 1, (_, x) => unary("abs", toFloat(x))),
  sqrt: ofNumbers("Math.sqrt", 1, (_, x) => unary("sqrt", toFloat(x))),
  floor: rounding("floor"),
  ceil: rounding("ceil"),
  trunc: rounding("trunc"),
  round: rounding("round"),
  sign: ofNumbers("Math.sign", 1, (_, x) => sign(x)),
  hypot: builtinFunction("Math.hypot", ({ args }) => {
    const numbers = args.map((arg) => toFloat(expectNumber(arg, "An argument of `Math.hypot`")));
    const length = inPairs(numbers, (a, b) => math("hypot", [a, b])) ?? float(0);
    return numbers.length === 1 ? unary("abs", length) : length;
  }),
  min: extremum("min", Infinity),
  max: extremum("max", -Infinity),
  fround: ofNumbers("Math.fround", 1, (_, x) => convert(toFloat(x), "f32")),
  imul: ofNumbers("Math.imul", 2, (_, a, b) => binary("mul", toInt32(a), toInt32(b))),
  clz32: ofNumbers("Math.clz32", 1, (_, x) => unary("clz", toInt32(x))),
});

const isFiniteNumber = (x: Expression): Expression => compare("lt", unary("abs", toFloat(x)), float(Infinity));
const isInteger = (x: Expression): Expression =>
  compare("eq", binary("sub", toFloat(x), unary("trunc", toFloat(x))), float(0));
const IS_NAN = ofNumbers("isNaN", 1, (_, x) => compare("ne", toFloat(x), toFloat(x)));
const IS_FINITE = ofNumbers("isFinite", 1, (_, x) => isFiniteNumber(x));

const NUMBER = object(
  "Number",
  {
    ...constantsOf(
      Number,
      "EPSILON MAX_SAFE_INTEGER MIN_SAFE_INTEGER MAX_VALUE MIN_VALUE NaN NEGATIVE_INFINITY POSITIVE_INFINITY",
    ),
    isNaN: IS_NAN,
    isFinite: IS_FINITE,
    isInteger: ofNumbers("Number.isInteger", 1, (_, x) => isInteger(x)),
    isSafeInteger: ofNumbers("Number.isSafeInteger", 1, (_, x) =>
      conditional(isInteger(x), compare("lt", unary("abs", toFloat(x)), float(2 ** 53)), literal(false)),
    ),
  },
  ofScalar("Number", (value) => {
    if (value.type === "bool") return convert(value, "i32");
    return isBigIntType(value.type) ? narrowed(toFloat(value)) : value;
  }),
);

export function toBigInt(value: Expression, lowering: Lowering): Value {
  if (isBigIntType(value.type)) return value;
  if (value.type === "bool") return convert(convert(value, "i32"), "i64");
  if (value.type === "u32") return convert(value, "i64");
  if (isWithin(rangeOf(value), INT32)) return convert(toInt32(value), "i64");
  const number = lowering.builder.fixExpression(toFloat(value));
  lowering.failIf(
    unary("not", isInteger(number)),
    lowering.failure("RangeError", "`BigInt` was given a number that is not an integer."),
  );
  const known = numberOf(number);
  return known === undefined ? convert(number, "i64") : exactBigInt(Number.isInteger(known) ? BigInt(known) : 0n);
}

function truncation(name: "asIntN" | "asUintN"): Builtin {
  return builtinFunction(`BigInt.${name}`, (site) => {
    const [width, value] = expectArguments(`BigInt.${name}`, 2, site).map((arg) => lowBitsOf(arg, "An argument"));
    const bits = width && numberOf(width);
    if (!bits || !Number.isInteger(bits) || bits < 1 || bits > 64 || !value || !isBigIntType(value.type)) {
      throw refusal(site.node, "call", `\`BigInt.${name}\` takes a constant from 1 to 64, and a bigint.`);
    }
    const type = name === "asIntN" ? "i64" : "u64";
    const spare = constant(type, BigInt(64 - bits));
    if (bits === 64) return convert(value, type);
    return convert(binary("shr", binary("shl", convert(value, type), spare), spare), "i64");
  });
}

function typedArrayClass(type: ArrayClass): Builtin {
  const name = classNameOf(type);
  const members = {
    of: builtinFunction(`${name}.of`, ({ args, node, lowering }) => arrayOf(type, args, node, lowering)),
    from: builtinFunction(`${name}.from`, (site) => arrayFrom(type, site)),
    BYTES_PER_ELEMENT: literal(bytesOf(type.element)),
  };
  return { ...object(name, members), construct: (site) => constructArray(type, site) };
}

export const GLOBALS: ReadonlyMap<string, Value> = new Map<string, Value>([
  ["undefined", VOID],
  ["NaN", literal(NaN)],
  ["Infinity", literal(Infinity)],
  ["isNaN", IS_NAN],
  ["isFinite", IS_FINITE],
  ["Math", MATH],
  [
    "Array",
    { ...object("Array", { from: builtinFunction("Array.from", tupleFrom) }, blankTuple), construct: blankTuple },
  ],
  ["Number", NUMBER],
  ["String", builtinFunction("String", ({ args, lowering }) => joinText(args.slice(0, 1), lowering))],
  ["DataView", { kind: "builtin", name: "DataView", construct: constructDataView }],
  ["Boolean", builtinFunction("Boolean", ofScalar("Boolean", toBoolean))],
  [
    "BigInt",
    object("BigInt", { asIntN: truncation("asIntN"), asUintN: truncation("asUintN") }, ofScalar("BigInt", toBigInt)),
  ],
  ...Array.from(ARRAY_CLASSES, ([name, type]) => [name, typedArrayClass(type)] as const),
]);
