// The whole-array functions of `/array`: what each is made of, and how it is declared.

export interface WholeArrayFunction {
  readonly name: string;
  readonly doc: string;
  /** Its parameters before the options, as they are declared. `A` is the type of the first. */
  readonly params: Readonly<Record<string, string>>;
  readonly constraint?: string;
  readonly result: string;
  /** The type of its `out`. Without one it takes `where`. */
  readonly out?: string;
  /** The kernel families that it needs, by the names under which its implementation asks for them. */
  readonly families: Readonly<Record<string, string>>;
  /** An expression over what `templates/array/module.js.hbs` imports. */
  readonly implementation: string;
  /** How its wrapper calls the first family on plain typed arrays, with what after them. */
  readonly shortcut?:
    | { readonly kind: "reduce"; readonly scalars?: string; readonly finish?: string }
    | { readonly kind: "filter" | "scan" };
}

const ONE = { a: "A" };
const TWO = { a: "A", b: "Elements<ClassOf<A>>" };
const WITH_VALUE = { a: "A", value: "Scalar<ClassOf<A>>" };
const INTEGERS = "Elements<IntegerArray>";

type Reduction = Omit<WholeArrayFunction, "shortcut"> & { readonly scalars?: string; readonly finish?: string };

function reduction({ scalars, finish, families, ...rest }: Reduction): WholeArrayFunction {
  return { ...rest, families: { ...families, filter: "filter" }, shortcut: { kind: "reduce", scalars, finish } };
}

const PAIRS: readonly WholeArrayFunction[] = [
  reduction({
    name: "dot",
    doc: "The sum of the products of the elements. Integers do not wrap. 0 for empty arrays.",
    params: TWO,
    result: "Value<A>",
    families: { main: "dot", limbs: "dotLimbs" },
    implementation: "total",
    scalars: "0",
  }),
  reduction({
    name: "squaredDistance",
    doc: "The sum of the squares of the differences. Integers do not wrap. 0 for empty arrays.",
    params: TWO,
    result: "Value<A>",
    families: { main: "squaredDistance", limbs: "squaredDistanceLimbs" },
    implementation: "total",
    scalars: "0",
  }),
  reduction({
    name: "cosineDistance",
    doc: "One minus the cosine of the angle, from 0 to 2. It is 0 if both are all zeros or empty, and 1 if one is.",
    params: TWO,
    result: "number",
    families: { main: "cosineDistance", sums: "cosineSums" },
    implementation: "cosine",
  }),
  reduction({
    name: "hamming",
    doc: "The number of bits that differ. 0 for empty arrays.",
    params: TWO,
    constraint: INTEGERS,
    result: "number",
    families: { main: "hamming" },
    implementation: "total",
    scalars: "0",
  }),
];

function againstRows({ name, constraint, families, implementation }: WholeArrayFunction): WholeArrayFunction {
  const { filter: _, ...ofPair } = families;
  return {
    name: `${name}Rows`,
    doc: `\`${name}(query, row)\` for each row. The rows are one after another in a typed array, or a view of two dimensions.`,
    params: { query: "A", rows: "Elements<ClassOf<A>>" },
    constraint,
    result: "Float64Array",
    out: "Float64Array",
    families: { rows: `${name}Rows`, ...ofPair },
    implementation: `eachRow(${implementation})`,
  };
}

function extremes(suffix: "Min" | "Max", direction: string, opposite: string): WholeArrayFunction[] {
  const [ofAll, ofPosition] = [`${suffix.toLowerCase()}Of`, `arg${suffix}`];
  return [
    reduction({
      name: ofAll,
      doc: `The ${direction} element, or NaN if any is. For an empty array, the ${opposite} value of its type.`,
      params: ONE,
      result: "Value<A>",
      families: { main: ofAll },
      implementation: `extreme("${direction}")`,
    }),
    reduction({
      name: ofPosition,
      doc: `The index of the first ${direction} element, or of the first NaN. −1 for an empty array.`,
      params: ONE,
      result: "number",
      families: { main: ofPosition },
      implementation: `positionOfExtreme("${direction}")`,
    }),
  ];
}

const SUM = { params: ONE, families: { main: "sum", limbs: "sumLimbs" }, scalars: "0" };
const SAME_CLASS = { result: "Like<A>", out: "ClassOf<A>" };
const BYTES = { constraint: "Mask", result: "Uint8Array", out: "Uint8Array" };

export const WHOLE_ARRAY_FUNCTIONS: readonly WholeArrayFunction[] = [
  reduction({
    ...SUM,
    name: "sum",
    doc: "The sum of the elements. Integers do not wrap. 0 for an empty array.",
    result: "Value<A>",
    implementation: "total",
  }),
  reduction({
    ...SUM,
    name: "mean",
    doc: "The arithmetic mean. NaN for an empty array.",
    result: "number",
    implementation: "average",
    finish: " / length",
  }),
  ...extremes("Min", "least", "greatest"),
  ...extremes("Max", "greatest", "least"),
  ...PAIRS,
  ...PAIRS.map(againstRows),
  reduction({
    name: "countEqual",
    doc: "How many elements equal the value.",
    params: WITH_VALUE,
    result: "number",
    families: { main: "countEqual" },
    implementation: "count",
    scalars: "value, 0",
  }),
  reduction({
    name: "indexOf",
    doc: "The index of the first element that equals the value, or −1.",
    params: WITH_VALUE,
    result: "number",
    families: { main: "indexOf" },
    implementation: "position",
    scalars: "value",
  }),
  {
    ...SAME_CLASS,
    name: "filter",
    doc: "The elements that the mask selects, in order. With `out`, the part of it that they fill.",
    params: { a: "A", mask: "Mask" },
    families: { filter: "filter", count: "countEqual" },
    implementation: "selection",
  },
  {
    ...SAME_CLASS,
    name: "filterBetween",
    doc: "The elements from `low` to `high` inclusive, in order. With `out`, the part of it that they fill.",
    params: { a: "A", low: "Scalar<ClassOf<A>>", high: "Scalar<ClassOf<A>>" },
    families: { main: "filterBetween", count: "countBetween" },
    implementation: "range",
  },
  {
    ...SAME_CLASS,
    name: "prefixSum",
    doc: "For each element, the sum of those up to and including it. Integers wrap, as the result has their type.",
    params: ONE,
    families: { main: "prefixSum" },
    implementation: "runningSum",
  },
  {
    ...BYTES,
    name: "packBits",
    doc: "A mask as a bitmap, with element 0 in the lowest bit of byte 0.",
    params: { mask: "A" },
    families: { main: "packBits" },
    implementation: "packing",
  },
  {
    ...BYTES,
    name: "unpackBits",
    doc: "The first `length` bits of a bitmap as a mask. The default is all of them.",
    params: { bits: "A", "length?": "number" },
    constraint: "Uint8Array",
    families: { main: "unpackBits" },
    implementation: "unpacking",
  },
];
