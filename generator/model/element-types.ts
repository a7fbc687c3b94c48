import { ELEMENT_TYPES, type ElementType, isFloat, isSigned } from "../../runtime/element-types.js";

// The generator and the packages that it writes share one account of the element types.
export * from "../../runtime/element-types.js";
export * from "../../runtime/type-facts.js";

export const TYPE_GROUPS = {
  all: ELEMENT_TYPES,
  ints: ELEMENT_TYPES.filter((type) => !isFloat(type)),
  signed: ELEMENT_TYPES.filter((type) => !isFloat(type) && isSigned(type)),
  unsigned: ELEMENT_TYPES.filter((type) => !isSigned(type)),
  floats: ELEMENT_TYPES.filter(isFloat),
  ints8: ["i8", "u8"],
  ints16: ["i16", "u16"],
  ints32: ["i32", "u32"],
  ints64: ["i64", "u64"],
} as const satisfies Record<string, readonly ElementType[]>;

export type TypeGroup = keyof typeof TYPE_GROUPS;

const NAMES: ReadonlySet<string> = new Set(ELEMENT_TYPES);

export function isElementType(name: string): name is ElementType {
  return NAMES.has(name);
}

function isTypeGroup(name: string): name is TypeGroup {
  return Object.hasOwn(TYPE_GROUPS, name);
}

/** Every word that stands for one element type or several. */
export const TYPE_WORDS: readonly string[] = [...Object.keys(TYPE_GROUPS), ...ELEMENT_TYPES];

/** The types that the given types and groups cover, once each and in the standard order. */
export function typesOf(words: string | readonly string[]): readonly ElementType[] {
  const list = typeof words === "string" ? [words] : words;
  const covered = new Set(list.flatMap((word): readonly string[] => (isTypeGroup(word) ? TYPE_GROUPS[word] : [word])));
  return ELEMENT_TYPES.filter((type) => covered.has(type));
}

/** The types in the words of the YAML, with groups where they fit: `ints8 i16 floats`. */
export function describeTypes(types: readonly ElementType[]): string {
  const left = new Set(types);
  const words = new Map<ElementType, string>();
  for (const [name, members] of Object.entries<readonly ElementType[]>(TYPE_GROUPS)) {
    const [first] = members;
    if (!first || !members.every((type) => left.has(type))) continue;
    for (const type of members) left.delete(type);
    words.set(first, name);
  }
  return ELEMENT_TYPES.flatMap((type) => words.get(type) ?? (left.has(type) ? type : [])).join(" ");
}
