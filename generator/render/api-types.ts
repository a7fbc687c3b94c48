import { cached } from "../model/collections.js";
import { isVectorRole, type Parameter, type Primitive, type TypeReference } from "../model/definitions.js";
import { type ElementType, isElementType, TYPE_GROUPS } from "../model/element-types.js";
import { mentions, oneLine } from "../print/text.js";

const VECTOR_TYPES = { register: "Vec", mask: "Mask", imask: "IMask" } as const;
const NAMED_GROUPS = [
  ["ElementType", TYPE_GROUPS.all],
  ["Integer", TYPE_GROUPS.ints],
  ["Float", TYPE_GROUPS.floats],
  ["SignedInteger", TYPE_GROUPS.signed],
  ["UnsignedInteger", TYPE_GROUPS.unsigned],
] as const;

/** The types that signatures of the kernel API may mention, by the runtime file that declares them. */
export const API_TYPE_IMPORTS: Readonly<Record<string, readonly string[]>> = {
  "element-types": ["ArrayOf", "ElementOf", "StorageOf", ...NAMED_GROUPS.map(([name]) => name), "int"],
  "array/types": ["HalfArray"],
  "type-facts": ["Fitting", "Relatives", "Sized", "TypeFacts"],
  vectors: ["IMask", "Mask", "Vec"],
};

export function unionOf(types: readonly ElementType[]): string {
  const named = NAMED_GROUPS.find(([, group]) => group.join() === types.join());
  return named?.[0] ?? types.map((type) => `"${type}"`).join(" | ");
}

/** A role's type in the kernel API. `own` and `second` are the type expressions of the two element types. */
export function apiTypeOf({ role, of }: Pick<Parameter, "role" | "of">, own: string, second: string): string {
  const element = elementTypeOf(of, own, second);
  if (isVectorRole(role)) return `${VECTOR_TYPES[role]}<${element}>`;
  if (role === "element") return `ElementOf<${element}>`;
  if (role === "array") return `ArrayOf<${element}>`;
  if (role === "type") return `Simd<${second}>`;
  return role === "boolean" ? "boolean" : "int";
}

function elementTypeOf(reference: TypeReference, own: string, second: string): string {
  if (reference === "own") return own;
  if (reference === "second") return second;
  return isElementType(reference) ? `"${reference}"` : `Relatives[${own}]["${reference}"]`;
}

export function declareParameter({ name, variadic }: Parameter, type: string, isOptional = false): string {
  return variadic ? `...${name}: ${type}[]` : `${name}${isOptional ? "?" : ""}: ${type}`;
}

const docs = new WeakMap<Primitive, string>();

export function docOf(primitive: Primitive): string {
  return cached(docs, primitive, () => `${oneLine(primitive.summary)} (${oneLine(primitive.family.file)})`);
}

/** Imports of those names that the code mentions. */
export function importsFor(
  code: string,
  candidates: Readonly<Record<string, readonly string[]>>,
  folder: string,
  keyword = "import type",
): string[] {
  return Object.entries(candidates).flatMap(([file, names]) => {
    const used = names.filter((name) => mentions(code, name));
    return used.length > 0 ? [`${keyword} { ${used.join(", ")} } from "${folder}/${file}.js";`] : [];
  });
}
