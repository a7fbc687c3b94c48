import { groupBy } from "../model/collections.js";
import type { Family, Primitive } from "../model/definitions.js";
import { formatLocation } from "../model/diagnostic.js";
import { isBuiltIn } from "../model/paths.js";
import { didYouMean } from "../model/wording.js";
import type { Cursor } from "./cursor.js";
import type { Doubts } from "./doubts.js";
import { type FamilyEntry, readHelpers } from "./helpers.js";
import { MISSING_KEY, missingKey } from "./issues.js";
import { asExtension, functorOf, mentionsOverride, replacesPortable, withPortable } from "./overrides.js";
import { extendPrimitive, readPrimitive } from "./primitive.js";
import type { EntryData, PrimitiveData } from "./schema.js";
import { checkUntemplated } from "./templates.js";

interface Entry {
  readonly data: EntryData;
  readonly family: Family;
  readonly cursor: Cursor;
  readonly isExtension: boolean;
}

const REQUIRED_KEYS = ["name", "summary"] as const;
/** After one of these, a primitive's bodies cannot be compiled, and nor can the calls of it. */
const FATAL_FAULTS = ["primitive/signature", "primitive/reserved-word", MISSING_KEY, "limit/nesting"];

/** The primitives that the families declare, with all that other entries add to them. */
export function readEntries(
  families: readonly FamilyEntry[],
  targetNames: readonly string[],
  doubts: Doubts,
): readonly Primitive[] {
  const entries = families.flatMap((family) => entriesOf(family, families, doubts));
  const isPlain = ({ data, isExtension }: Entry): boolean => !isExtension && !mentionsOverride(data);
  const plain = new Set(entries.filter(isPlain).map(({ data }) => functorOf(data)));
  // A primitive may also override, for some types, a definition of its own.
  const declares = ({ data, isExtension }: Entry): boolean =>
    !isExtension && !data.override && !(mentionsOverride(data) && plain.has(functorOf(data)));
  const primitives = entries.filter(declares).flatMap((entry) => declare(entry, targetNames, doubts) ?? []);
  const additions = groupBy(
    entries.filter((entry) => !declares(entry)),
    ({ data }) => functorOf(data),
  );
  const functors = new Set(primitives.map(({ functor }) => functor));
  for (const { data, cursor } of Array.from(additions).flatMap(([name, own]) => (functors.has(name) ? [] : own))) {
    const [key, name] = [data.functor === undefined ? "name" : "functor", functorOf(data)];
    if (name === "") cursor.report(MISSING_KEY, missingKey("name"));
    else
      cursor.at(key).report("primitive/unknown-functor", `Unknown functor \`${name}\`.${didYouMean(name, functors)}`);
  }
  const namesakes = groupBy(primitives, ({ functor }) => functor);
  return primitives.map((primitive) => {
    // A functor that is declared twice is reported later. What was written for the built-in one need not fit the other.
    const owner = namesakes.get(primitive.functor)?.find(({ location }) => isBuiltIn(location)) ?? primitive;
    return owner === primitive
      ? extend(primitive, additions.get(primitive.functor) ?? [], targetNames, doubts)
      : primitive;
  });
}

function entriesOf(entry: FamilyEntry, all: readonly FamilyEntry[], doubts: Doubts): readonly Entry[] {
  const { data, cursor } = entry;
  const { value: helpers, faults } = cursor.watch(() => {
    checkUntemplated(data.helpers, cursor.at("helpers"));
    return readHelpers(entry, all);
  });
  const family: Family = { name: data.family, file: cursor.document.label, helpers };
  const entries = (["primitives", "extensions"] as const).flatMap((list) =>
    (data[list] ?? []).map((one, position) => ({
      data: one,
      family,
      cursor: cursor.at(list, position),
      isExtension: list === "extensions",
    })),
  );
  const sound = faults.length === 0 ? entries.filter(hasNoTemplate) : [];
  for (const one of entries) if (!sound.includes(one)) doubts.add(one.data);
  return sound;
}

function hasNoTemplate({ data, cursor }: Entry): boolean {
  const params = Object.keys(data.params ?? {});
  return (["portable", "bounds"] as const).every((key) => checkUntemplated(data[key], cursor.at(key), params));
}

function isComplete(data: EntryData): data is PrimitiveData {
  return REQUIRED_KEYS.every((key) => data[key] !== undefined);
}

function declare({ data, family, cursor }: Entry, targets: readonly string[], doubts: Doubts): Primitive | undefined {
  const { value, faults } = cursor.watch(() => {
    const entry = { ...data, types: data.types ?? "all" };
    if (isComplete(entry)) return readPrimitive(entry, family, targets, cursor);
    for (const key of REQUIRED_KEYS) if (data[key] === undefined) cursor.report(MISSING_KEY, missingKey(key));
    return undefined;
  });
  if (faults.length > 0) doubts.add(data);
  return faults.some((code) => FATAL_FAULTS.includes(code)) ? undefined : value;
}

function extend(original: Primitive, entries: readonly Entry[], targets: readonly string[], doubts: Doubts): Primitive {
  const [replacement, rival] = entries.filter(({ data }) => replacesPortable(data, original));
  if (replacement && rival) {
    const message = `The \`portable\` body of \`${original.functor}\` is also overridden at ${formatLocation(replacement.cursor.location)}. Remove one.`;
    rival.cursor.at("portable").reportKey("primitive/override", message);
  }
  const base = replacement
    ? withPortable(original, replacement.data.portable ?? "", replacement.family, replacement.cursor)
    : original;
  return entries.reduce((primitive, { data, cursor, isExtension }) => {
    const { value, faults } = cursor.watch(() =>
      extendPrimitive(primitive, isExtension ? data : asExtension(data, original, cursor), targets, cursor),
    );
    if (faults.length > 0) doubts.add(data);
    return faults.length > 0 ? primitive : value;
  }, base);
}
