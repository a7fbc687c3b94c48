import { ELEMENT_LOOPS } from "../load/older-algorithms.js";
import type { Primitive } from "../model/definitions.js";
import type { Diagnostic } from "../model/diagnostic.js";
import { ELEMENT_TYPES, type ElementType } from "../model/element-types.js";
import type { Library } from "../model/library.js";
import { isBuiltIn } from "../model/paths.js";
import { oneLine } from "../print/text.js";
import { CAST_SIGNATURES, elementwiseSignatures } from "./declarations.js";
import { declaredFunctions } from "./declared.js";
import { castFamily, laneWiseFamily } from "./families.js";
import { type Family, type Lengths, type LibraryFunction, quickElementwise } from "./function.js";
import { halfReaders, halfWriters, moveFamily } from "./kernels.js";
import { isOwnType, type LaneWiseFunction, laneWiseFunctions } from "./lane-wise.js";

/** The part of a library that a sliced package offers. Its kernels may use all of the library. */
export interface Offer {
  readonly types: readonly ElementType[];
  /** With these, it has their element-wise functions only. */
  readonly functors?: ReadonlySet<string> | undefined;
}

/** Users' primitives had array functions of these names before the library did, so theirs keep the names. */
const YIELDING = [
  "product",
  "variance",
  "norm",
  "any",
  "all",
  "sort",
  "argSort",
  "topK",
  "take",
  "matMul",
  "jaccard",
  "jaccardRows",
];

/** The exports of `/array` that no primitive can replace. */
function takenNames(declared: readonly LibraryFunction[]): readonly string[] {
  return [
    "alloc",
    "free",
    "override",
    "cast",
    ...declared.map(({ name }) => name).filter((name) => !YIELDING.includes(name)),
  ];
}

/** Which functions a library's `/array` has, and their kernels. */
export function planArrays(
  library: Library,
  lengths: Lengths,
  { types, functors }: Offer = { types: ELEMENT_TYPES },
): readonly LibraryFunction[] {
  if (!library.algorithms.some(({ name }) => name === ELEMENT_LOOPS)) return [];
  const declared = declaredFunctions(library, types, lengths);
  const taken = takenNames(declared);
  const support = { blend: blendFamily(library, types, lengths), move: moveFamily(library) };
  const laneWise = laneWiseFunctions(library)
    .filter(
      ({ name, overloads }) => !taken.includes(name) && overloads.some(({ functor }) => functors?.has(functor) ?? true),
    )
    .map((one) => ofPrimitives(one, support, (primitive) => laneWiseFamily(library, primitive, types, lengths)));
  if (functors) return laneWise;
  const cast: LibraryFunction = {
    name: "cast",
    kind: "conversion",
    settings: "",
    quick: { file: "elementwise", exported: "quickConversion" },
    arity: 2,
    families: {
      main: castFamily(library, types, lengths),
      ...support,
      ...halfReaders(library),
      ...halfWriters(library),
    },
    doc: "Each element as another type. Integers wrap. A float truncates and saturates, with NaN giving 0.",
    params: ["a", "type"],
    options: "out, where, as",
    types: ELEMENT_TYPES,
    signatures: () => CAST_SIGNATURES,
  };
  const isReplaced = (name: string | undefined): boolean => laneWise.some((one) => one.name === name);
  return [...declared.filter(({ name, pair }) => !isReplaced(name) && !isReplaced(pair)), cast, ...laneWise];
}

/** Applies the `where` of element-wise functions. */
export function blendFamily(library: Library, types: readonly ElementType[], lengths: Lengths): Family | undefined {
  const select = library.primitives.find(({ functor }) => functor === "select");
  return select && laneWiseFamily(library, select, types, lengths);
}

/** See `Overload`. */
const OVERFLOWING = ["add", "sub", "mul", "neg", "abs", "absDiff", "mulAdd", "mulSub", "negMulAdd"];
const BITWISE = ["and", "or", "xor", "andNot"];

function ofPrimitives(
  { name, overloads }: LaneWiseFunction,
  support: LibraryFunction["families"],
  familyOf: (primitive: Primitive) => Family,
): LibraryFunction {
  const [main = overloads[0], uniform] = overloads.toReversed();
  const describe = ({ params }: Primitive): object => ({
    overflows: OVERFLOWING.includes(name) || undefined,
    isBitwise: BITWISE.includes(name) || undefined,
    params: params.map((param) => ({
      name: param.name,
      role: param.role,
      isOwnType: isOwnType(param),
      default: param.default,
    })),
  });
  return {
    name,
    kind: "elementwise",
    settings: overloads
      .toReversed()
      .map((one) => JSON.stringify(describe(one)))
      .join(", "),
    quick: quickElementwise(main.params.length),
    arity: main.params.length,
    families: { main: familyOf(main), uniform: uniform && familyOf(uniform), ...support },
    doc: `For each element: ${oneLine(main.summary).replace(/^[A-Z](?![A-Z])/, (first) => first.toLowerCase())}`,
    params: main.params.map((param) => (param.default === undefined ? param.name : `${param.name} = ${param.default}`)),
    options: "out, where",
    types: main.types,
    signatures: (built) => elementwiseSignatures(main, built),
  };
}

/** Warns of each custom primitive that would have an array function, if its name were free. */
export function namesTakenInArrays(library: Library): readonly Diagnostic[] {
  const custom = library.primitives.filter(({ location }) => !isBuiltIn(location));
  const taken = custom.length > 0 ? takenNames(declaredFunctions(library, [])) : [];
  if (!custom.some(({ name, functor }) => taken.includes(name) || taken.includes(functor))) return [];
  return laneWiseFunctions(library)
    .filter(({ name }) => taken.includes(name))
    .map(({ name, overloads: [{ location }] }) => ({
      severity: "warning",
      code: "primitive/array-name",
      message: `\`/array\` already exports \`${name}\`, so this gets no array function. For one, choose another name.`,
      locations: [location],
    }));
}
