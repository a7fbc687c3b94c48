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
  readonly shortcut: Shortcut;
}

/** How a wrapper calls the first family's kernel on plain typed arrays. The strings are JavaScript. */
export interface Shortcut {
  /** The parameters that are arrays. The others must be elements of the first, unless there is a `guard`. */
  readonly arrays: readonly string[];
  /** What the kernel takes after its arrays. */
  readonly scalars?: string | undefined;
  /** For a kernel that gives a value: the function's result, from `found`. */
  readonly result?: string | undefined;
  /** The result is an index, so `where` cannot be met by leaving elements out. */
  readonly givesPosition?: boolean | undefined;
  /** For a kernel that fills an array: that array's length, from those of the others, as in `aLength`. */
  readonly size?: string;
  /** It gives how many elements of that array it filled. */
  readonly counts?: boolean;
  readonly guard?: string;
}

const ONE = { a: "A" };
const TWO = { a: "A", b: "Elements<ClassOf<A>>" };
const WITH_VALUE = { a: "A", value: "Scalar<ClassOf<A>>" };
const INTEGERS = "Elements<IntegerArray>";

type Reduction = Omit<WholeArrayFunction, "shortcut"> &
  Pick<Shortcut, "scalars" | "givesPosition"> & { readonly finish?: string };

function reduction({ scalars, finish, givesPosition, families, ...rest }: Reduction): WholeArrayFunction {
  const arrays = "b" in rest.params ? ["a", "b"] : ["a"];
  return {
    ...rest,
    families: { ...families, compact: "compact" },
    shortcut: { arrays, scalars, result: finish, givesPosition },
  };
}

const PAIRS: readonly WholeArrayFunction[] = [
  reduction({
    name: "dot",
    doc: "The sum of the products of the elements. Integers do not wrap. 0 for empty arrays.",
    params: TWO,
    result: "Value<A>",
    families: { main: "dot", parts: "dotLimbs" },
    implementation: "total",
    scalars: "0",
  }),
  reduction({
    name: "squaredDistance",
    doc: "The sum of the squares of the differences. Integers do not wrap. 0 for empty arrays.",
    params: TWO,
    result: "Value<A>",
    families: { main: "squaredDistance", parts: "squaredDistanceLimbs" },
    implementation: "total",
    scalars: "0",
  }),
  reduction({
    name: "cosineDistance",
    doc: "One minus the cosine of the angle, from 0 to 2. It is 0 if both are all zeros or empty, and 1 if one is.",
    params: TWO,
    result: "number",
    families: { main: "cosineDistance", parts: "cosineSums" },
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
  const { compact: _, ...ofPair } = families;
  return {
    name: `${name}Rows`,
    doc: `\`${name}(query, row)\` for each row. The rows are one after another in a typed array, or a view of two dimensions.`,
    params: { query: "A", rows: "Elements<ClassOf<A>>" },
    constraint,
    result: "Float64Array",
    out: "Float64Array",
    families: { rows: `${name}Rows`, ...ofPair },
    implementation: `eachRow(${implementation})`,
    shortcut: { arrays: ["query", "rows"], size: "rowsLength / queryLength", guard: "rowsLength % queryLength === 0" },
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
      finish: 'kernel.lead.type === "u64" ? BigInt.asUintN(64, found) : found',
    }),
    reduction({
      name: ofPosition,
      doc: `The index of the first ${direction} element, or of the first NaN. −1 for an empty array.`,
      params: ONE,
      result: "number",
      families: { main: ofPosition },
      implementation: `positionOfExtreme("${direction}")`,
      givesPosition: true,
    }),
  ];
}

const SUM = { params: ONE, families: { main: "sum", parts: "sumLimbs" }, scalars: "0" };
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
    finish: "found / length",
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
    givesPosition: true,
    scalars: "value",
  }),
  {
    ...SAME_CLASS,
    name: "filter",
    doc: "The elements that the mask selects, in order. With `out`, the part of it that they fill.",
    params: { a: "A", mask: "Mask" },
    families: { main: "filter", compact: "compact", count: "countEqual" },
    implementation: "selection",
    shortcut: { arrays: ["a", "mask"], size: "aLength", counts: true, guard: "maskLength === aLength" },
  },
  {
    ...SAME_CLASS,
    name: "filterBetween",
    doc: "The elements from `low` to `high` inclusive, in order. With `out`, the part of it that they fill.",
    params: { a: "A", low: "Scalar<ClassOf<A>>", high: "Scalar<ClassOf<A>>" },
    families: { main: "filterBetween", count: "countBetween" },
    implementation: "range",
    shortcut: { arrays: ["a"], scalars: "low, high", size: "aLength", counts: true },
  },
  {
    ...SAME_CLASS,
    name: "prefixSum",
    doc: "For each element, the sum of those up to and including it. Integers wrap, as the result has their type.",
    params: ONE,
    families: { main: "prefixSum" },
    implementation: "runningSum",
    shortcut: { arrays: ["a"], scalars: "kernel.lead.zero", size: "aLength" },
  },
  {
    ...BYTES,
    name: "packBits",
    doc: "A mask as a bitmap, with element 0 in the lowest bit of byte 0.",
    params: { mask: "A" },
    families: { main: "packBits" },
    implementation: "packing",
    shortcut: { arrays: ["mask"], size: "(maskLength + 7) >>> 3" },
  },
  {
    ...BYTES,
    name: "unpackBits",
    doc: "The first `length` bits of a bitmap as a mask. The default is all of them.",
    params: { bits: "A", "length?": "number" },
    constraint: "Uint8Array",
    families: { main: "unpackBits" },
    implementation: "unpacking",
    shortcut: {
      arrays: ["bits"],
      size: "length ?? 8 * bitsLength",
      guard: "Number.isInteger(size) && size >= 0 && size <= 8 * bitsLength",
    },
  },
];
