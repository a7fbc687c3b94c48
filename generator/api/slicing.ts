import type { Offer } from "../arrays/plan.js";
import { sliceFor } from "../compile/dependencies.js";
import { UsageError } from "../model/diagnostic.js";
import type { Instance, Library } from "../model/library.js";
import { listOf } from "../model/wording.js";
import type { Slice } from "../select/slice.js";
import { choosePrimitives, chooseTypes, type WordList } from "../select/word-lists.js";

export interface SliceOptions {
  /** Element types and groups of them. Of other types, the package keeps only what these depend on. */
  readonly types?: WordList | undefined;
  /** Names, functors and families. Of other primitives, the package keeps only what these depend on. */
  readonly primitives?: WordList | undefined;
}

/** With less than these, no kernel could loop over an array. */
const ALWAYS_KEPT = ["load", "store", "splat", "zero", "firstN", "select", "isJustAhead"];

export function chooseSlice(library: Library, options: SliceOptions): Slice {
  const types = chooseTypes(options.types);
  const primitives = new Set(
    options.primitives === undefined ? library.primitives : choosePrimitives(options.primitives, library.primitives),
  );
  const ofTypes = library.instances.filter(({ type, to = type }) => types.includes(type) && types.includes(to));
  const wanted = ofTypes.filter(({ primitive }) => primitives.has(primitive));
  if (wanted.length === 0) {
    const forTypes = types.length > 0 ? ` for ${listOf(types, "or")}` : "";
    throw new UsageError(
      `Nothing is left: no chosen primitive exists${forTypes}. Widen \`--types\` or \`--primitives\`.`,
    );
  }
  const wantedTypes = new Set(wanted.map(({ type }) => type));
  const isBasic = ({ primitive, type }: Instance): boolean =>
    ALWAYS_KEPT.includes(primitive.name) && wantedTypes.has(type);
  return sliceFor(library, [...wanted, ...ofTypes.filter(isBasic)]);
}

/** The array functions of a slice: those of the chosen types and, if primitives were chosen, of those that it keeps. */
export function offerOf(sliced: Library, { types, primitives }: SliceOptions): Offer {
  const functors = primitives === undefined ? undefined : new Set(sliced.primitives.map(({ functor }) => functor));
  return { types: chooseTypes(types), functors };
}
