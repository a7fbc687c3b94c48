// Random expressions. A `scope` lists what is in reach: `numbers`, `booleans`, `bigints`, `counters`, `helpers` and
// `arrays`. They keep clear of the documented differences from JavaScript, such as a bigint that outgrows 64 bits.

const SMALL = ["0", "1", "2", "3", "7", "31", "32", "255", "(-1)", "(-5)"];
const AWKWARD = ["(-0)", "0.5", "(-2.5)", "65536", "1e9", "2147483647", "(-2147483648)", "4294967295", "4294967296"];
const EXTREME = ["9007199254740991", "1e21", "1e308", "5e-324", "Infinity", "NaN"];
const BIGINTS = ["0n", "1n", "3n", "63n", "0xffn", "0xffffffffn", "0x7fffffffffffffffn"];
// A `+` follows each of these, or TypeScript would take `a < (b > (c))` for a call with type arguments.
const COMPARISONS = ["<", "<=", ">", ">=", "===", "!=="];

export const NUMBER_ARRAYS = ["ints", "alias", "bytes", "shorts", "words", "singles", "doubles"];

/** Picks one of the `[weight, make]` pairs, and calls it. */
export function oneOf(random, choices) {
  return random.pick(choices.flatMap(([weight, make]) => Array(Number(weight)).fill(make)))();
}

export function number(random, scope, depth) {
  const any = () => number(random, scope, depth - 1);
  const { isScalar, numbers, counters, helpers, arrays } = scope;
  const leaves = [
    [4, () => random.pick(SMALL)],
    [2, () => random.pick(random.below(4) ? AWKWARD : EXTREME)],
    [10, () => random.pick([...numbers, ...counters])],
    [arrays && 1, () => `${random.pick(NUMBER_ARRAYS)}.length`],
    [arrays && 5, () => element(random, scope, random.pick(NUMBER_ARRAYS), depth - 1)],
  ];
  if (depth <= 0) return oneOf(random, leaves);
  return oneOf(random, [
    [4, () => oneOf(random, leaves)],
    [isScalar && 10, () => integer(random, scope, depth)],
    [10, () => `(${any()} ${random.pick(["+", "-", "*", "+", "-", "*", "/", "%"])} ${any()})`],
    [isScalar && 7, () => `(${any()} ${random.pick(["&", "|", "^", "<<", ">>", ">>>"])} +${any()})`],
    [2, () => `(${any()} | 0)`],
    [2, () => `(${random.pick(isScalar ? ["-", "~"] : ["-"])}${any()})`],
    [1, () => `(${any()} ** ${random.pick(["2", "0.5", "(-1)", "1"])})`],
    [3, () => `Math.${random.pick(["abs", "floor", "ceil", "trunc", "round", "sign", "sqrt"])}(${any()})`],
    [isScalar && 1, () => `Math.${random.pick(["fround", "clz32"])}(${any()})`],
    [3, () => `Math.${random.pick(isScalar ? ["min", "max", "imul"] : ["min", "max"])}(${any()}, ${any()})`],
    [3, () => `(${boolean(random, scope, depth - 1)} ? ${any()} : ${any()})`],
    [1, () => `(${any()} ${random.pick(["&&", "||"])} ${any()})`],
    // Only a zero or NaN reaches this call, so its result is the same on every target.
    [1, () => `Math.expm1(${any()} * 0)`],
    [1, () => `Number(${boolean(random, scope, depth - 1)})`],
    [isScalar && 1, () => `Number(${bigint(random, scope, random.pick(["signed", "unsigned"]), depth - 1)})`],
    [arrays && 1, () => `(${random.pick(NUMBER_ARRAYS)}[${any()}] ?? ${any()})`],
    [isScalar && 1, () => `[${any()}, ${any()}][${any()} & 1]`],
    [helpers.length > 0 && 2, () => `${random.pick(helpers)}(${any()}, ${any()})`],
    [scope.variables.length > 0 && 2, () => `(${update(random, scope, depth - 1)})`],
  ]);
}

/** One that the compiler can tell is an integer, and so tries to compute in 32 bits. */
function integer(random, scope, depth) {
  const any = () => integer(random, scope, depth - 1 - random.below(2));
  return oneOf(random, [
    [3, () => random.pick(["m", "n", ...scope.counters, "ints.length"])],
    [2, () => random.pick([...SMALL, "65535", "2147483647", "(-2147483648)"])],
    [1, () => element(random, scope, random.pick(["ints", "bytes", "shorts", "words"]), -1)],
    [
      depth > 0 && 10,
      () => `(${any()} ${random.pick(["+", "+", "-", "-", "*", "*", "%", "&", ">>", ">>>"])} ${any()})`,
    ],
    [depth > 0 && 2, () => `Math.${random.pick(["min", "max"])}(${any()}, ${any()})`],
    [depth > 0 && 2, () => `(${random.pick(["-", "Math.abs"])}(${any()}))`],
  ]);
}

/** An assignment to a number variable. */
export function update(random, scope, depth) {
  const name = random.pick(scope.variables);
  const operators = [
    "=",
    "=",
    "+=",
    "+=",
    "-=",
    "*=",
    "&&=",
    "||=",
    ...(scope.isScalar ? ["^=", ">>>=", "<<="] : ["/="]),
  ];
  return oneOf(random, [
    [1, () => random.pick([`${name}++`, `--${name}`])],
    [4, () => `${name} ${random.pick(operators)} ${number(random, scope, depth)}`],
  ]);
}

export function boolean(random, scope, depth) {
  const [numeric, logical] = [() => number(random, scope, depth - 1), () => boolean(random, scope, depth - 1)];
  const offset = () => `${integer(random, scope, 0)} ${random.pick(["+", "-"])} ${random.pick(SMALL)}`;
  const big = () => bigint(random, scope, random.pick(["signed", "unsigned"]), depth - 1);
  return oneOf(random, [
    [8, () => `(${numeric()} ${random.pick(COMPARISONS)} +${numeric()})`],
    [
      scope.isScalar && 4,
      () => `(${offset()} ${random.pick(COMPARISONS)} +${integer(random, scope, random.below(2))})`,
    ],
    [scope.booleans.length > 0 && 2, () => random.pick(scope.booleans)],
    [1, () => `(!${numeric()})`],
    [1, () => `Number.${random.pick(["isNaN", "isFinite", "isInteger"])}(${numeric()})`],
    [scope.isScalar && depth > 0 && 1, () => `(${big()} ${random.pick(COMPARISONS)} 0n + ${big()})`],
    [depth > 0 && 3, () => `(${logical()} ${random.pick(["&&", "||", "===", "!=="])} ${logical()})`],
    [depth > 0 && 1, () => `(!${logical()})`],
  ]);
}

/** A bigint that fits in 64 bits with the given sign. */
export function bigint(random, scope, sign, depth) {
  const same = () => bigint(random, scope, sign, depth - 1);
  const either = () => bigint(random, scope, random.pick(["signed", "unsigned"]), depth - 1);
  const wrapped = (code, bits = 64) => `BigInt.${sign === "signed" ? "asIntN" : "asUintN"}(${bits}, ${code})`;
  const count = () => `BigInt((${number(random, scope, depth - 1)} & 127) - 20)`;
  return oneOf(random, [
    [2, () => random.pick([...BIGINTS, sign === "signed" ? "(-7n)" : "0xfffffffffffffff1n"])],
    [scope.bigints[sign].length > 0 && 4, () => random.pick(scope.bigints[sign])],
    [scope.arrays && 3, () => element(random, scope, sign, depth - 1)],
    [depth > 0 && 1, () => `BigInt(${number(random, scope, depth - 1)} ${sign === "signed" ? "|" : ">>>"} 0)`],
    [depth > 0 && 4, () => wrapped(`${either()} ${random.pick(["+", "-", "*", "&", "|", "^"])} ${either()}`)],
    [
      depth > 0 && 2,
      () => wrapped(`${either()} ${random.pick(["/", "%"])} ${random.below(8) ? `(${same()} | 1n)` : either()}`),
    ],
    [depth > 0 && 2, () => wrapped(`${either()} ${random.pick(["<<", ">>"])} 0n + ${count()}`)],
    [depth > 0 && 1, () => wrapped(`${random.pick(["-", "~"])}${either()}`, random.pick([1, 8, 33, 64]))],
    [depth > 0 && 1, () => `(${boolean(random, scope, depth - 1)} ? ${same()} : ${same()})`],
  ]);
}

/** `array⟦index⟧` stands for an access that must throw if it is out of range, as some of these are. */
export function element(random, scope, array, depth) {
  const index = oneOf(random, [
    [3, () => String(random.below(4))],
    [
      scope.counters.length > 0 && 8,
      () => `${random.pick(scope.counters)}${random.pick(["", "", "", "", " + 1", " - 1", " * 2"])}`,
    ],
    [1, () => `${array}.length - ${1 + random.below(2)}`],
    [depth >= 0 && 3, () => `${number(random, scope, depth)} & 3`],
    [depth >= 0 && 2, () => `(${number(random, scope, depth)} >>> 0) % ${array}.length`],
  ]);
  return `${array}⟦${index}⟧`;
}
