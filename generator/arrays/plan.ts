import { groupBy, present, unique } from "../model/collections.js";
import type { Primitive } from "../model/definitions.js";
import type { Diagnostic } from "../model/diagnostic.js";
import { ELEMENT_TYPES, type ElementType } from "../model/element-types.js";
import type { Library } from "../model/library.js";
import { isBuiltIn } from "../model/paths.js";
import {
  castFamily,
  ELEMENTWISE_IMPORTS,
  type KernelFamily,
  type Lengths,
  laneWiseFamily,
  laneWiseName,
} from "./families.js";
import { type LaneWiseFunction, laneWiseFunctions, lengthJudge } from "./lane-wise.js";
import { type TaggedFamily, taggedFamilies } from "./tagged.js";
import { WHOLE_ARRAY_FUNCTIONS, type WholeArrayFunction } from "./whole-array.js";

/** The part of a library that a sliced package offers. Its kernels may use all of the library. */
export interface Offer {
  readonly types: readonly ElementType[];
  /** With these, it has their element-wise functions only. */
  readonly functors?: ReadonlySet<string> | undefined;
}

export interface ArrayPlan {
  readonly elementwise: readonly LaneWiseFunction[];
  /** The family of `select`, which also applies `where`. */
  readonly blend: string | undefined;
  readonly hasCast: boolean;
  readonly whole: readonly WholeArrayFunction[];
  readonly families: readonly KernelFamily[];
}

/** The other exports of `/array`. */
const TAKEN_NAMES = ["alloc", "free", "override", "cast", ...WHOLE_ARRAY_FUNCTIONS.map(({ name }) => name)];
/** Families that other types' functions use too. */
const WIDTH_FAMILIES = ["compact", "packBits", "unpackBits"];

/** The functions of a library's `/array`, and what they are made from. */
export interface ArrayFunctions extends Pick<ArrayPlan, "elementwise" | "hasCast" | "whole"> {
  readonly select: readonly Primitive[];
  readonly tagged: readonly TaggedFamily[];
}

export function chooseArrayFunctions(library: Library, functors?: Offer["functors"]): ArrayFunctions {
  const hasLoop = Object.keys(ELEMENTWISE_IMPORTS).every((file) =>
    library.algorithms.some(({ name }) => name === file),
  );
  const laneWise = hasLoop ? laneWiseFunctions(library) : [];
  const elementwise = laneWise.filter(
    ({ name, overloads }) =>
      !TAKEN_NAMES.includes(name) && overloads.some(({ functor }) => functors?.has(functor) ?? true),
  );
  const select: readonly Primitive[] = laneWise.find(({ name }) => name === "select")?.overloads.slice(-1) ?? [];
  const tagged = functors ? [] : taggedFamilies(library);
  const whole = WHOLE_ARRAY_FUNCTIONS.filter(({ families }) =>
    Object.values(families).every((family) => tagged.some(({ name }) => name === family)),
  );
  return { elementwise, hasCast: hasLoop && !functors, whole, select, tagged };
}

/** Warns of each custom primitive that would have an array function, if its name were free. */
export function namesTakenInArrays(library: Library): readonly Diagnostic[] {
  const isSuspect = ({ name, functor, location }: Primitive): boolean =>
    (TAKEN_NAMES.includes(name) || TAKEN_NAMES.includes(functor)) && !isBuiltIn(location);
  if (!library.primitives.some(isSuspect)) return [];
  return laneWiseFunctions(library)
    .filter(({ name }) => TAKEN_NAMES.includes(name))
    .map(({ name, overloads: [{ location }] }) => ({
      severity: "warning",
      code: "primitive/array-name",
      message: `\`/array\` already exports \`${name}\`, so this gets no array function. For one, choose another name.`,
      locations: [location],
    }));
}

/** Which functions a library's `/array` has, and the source of their kernels. */
export function planArrays(library: Library, lengths: Lengths, offer: Offer = { types: ELEMENT_TYPES }): ArrayPlan {
  const { types, functors } = offer;
  const { elementwise, hasCast, whole, select, tagged } = chooseArrayFunctions(library, functors);
  const isOffered = (family: string, key: string): boolean =>
    WIDTH_FAMILIES.includes(family) || (family === "countEqual" && key === "u8") || types.some((type) => type === key);
  const [instances, isLong] = [groupBy(library.instances, ({ primitive }) => primitive), lengthJudge(library)];
  const families = [
    ...unique([...elementwise.flatMap(({ overloads }) => overloads), ...select]).map((primitive) =>
      laneWiseFamily(present(instances.get(primitive), `an instance of ${primitive.functor}`), types, lengths, isLong),
    ),
    ...(hasCast ? [castFamily(types, lengths)] : []),
    ...tagged.map((family) => ({
      ...family,
      members: family.members.filter(({ key }) => isOffered(family.name, key)),
    })),
  ];
  return { elementwise, blend: select.map(laneWiseName)[0], hasCast, whole, families };
}
