import type { Parameter, Primitive, Result } from "../model/definitions.js";
import { ARRAY_CONSTRUCTORS, ELEMENT_TYPES, type ElementType, isElementType, typesOf } from "../model/element-types.js";

/** The compiler explains a wrong call by the last signature, so this one goes first. */
export const OVERRIDDEN = "<Args extends unknown[]>(...args: Args & IfOverridden<Args>): Overridden<Args>";

export const CAST_SIGNATURES = signaturesOf({
  generics: ["A extends Elements", "R extends TypedArray"],
  params: ["a: A", "type: { readonly prototype: R }"],
  result: "ClassOf<R>",
});

const NAMED_GROUPS = { TypedArray: ELEMENT_TYPES, FloatArray: typesOf("floats"), IntegerArray: typesOf("ints") };

function classesOf(types: readonly ElementType[]): string {
  const named = Object.entries(NAMED_GROUPS).find(([, group]) => String(group) === String(types));
  return named?.[0] ?? types.map((type) => ARRAY_CONSTRUCTORS[type].name).join(" | ");
}

export function elementwiseSignatures(primitive: Primitive, types: readonly ElementType[]): readonly string[] {
  return signaturesOf(callOf(primitive, types));
}

interface Call {
  /** The type parameters, each of which is one argument's type. */
  readonly generics: readonly string[];
  readonly params: readonly string[];
  /** The class of the result's elements. */
  readonly result: string;
}

/** The first array among the operands decides the class of the others. */
function callOf({ params, returns }: Primitive, types: readonly ElementType[]): Call {
  const allowed = classesOf(types);
  const own: string[] = [];
  const among = (): string => `ClassAmong<${own.join(" | ") || "never"}, ${allowed}>`;
  // Relatives such as `Signed` are left to the check at run time.
  const classOf = ({ role, of }: Parameter | Result): string =>
    role === "mask" ? "Uint8Array" : of === "own" ? among() : isElementType(of) ? classesOf([of]) : "TypedArray";
  const generics: string[] = [];
  const declared = params.map((param) => {
    const head = `${param.name}${param.default === undefined ? "" : "?"}`;
    if (param.role === "int" || param.role === "boolean")
      return `${head}: ${param.role === "int" ? "number" : "boolean"}`;
    if (param.role === "element") return `${head}: Scalar<${classOf(param)}>`;
    const generic = String.fromCharCode(65 + generics.length);
    const isOwn = param.role === "register" && param.of === "own";
    const beside =
      own.length > 0 ? `${own.join(" | ")} | Beside<${own.join(" | ")}, ${allowed}>` : `Operand<${allowed}>`;
    generics.push(
      `${generic} extends ${isOwn ? beside : param.role === "mask" ? "Mask | number | boolean" : `Operand<${classOf(param)}>`}`,
    );
    if (isOwn) own.push(generic);
    return `${head}: ${generic}`;
  });
  return { generics, params: declared, result: returns ? classOf(returns) : "never" };
}

/** With `out`, and without it. */
function signaturesOf({ generics, params, result }: Call): string[] {
  const operands = generics.map((generic) => generic[0]).join(" | ");
  // A primitive's parameter cannot start with an underscore.
  const last = params.some((param) => /^options\b/.test(param)) ? "_options" : "options";
  const required = params.map((param) => param.replace(/\?: (.*)/, ": $1 | undefined"));
  return [
    `<${generics.join(", ")}, O extends Elements<${result}>>(${required.join(", ")}, ${last}: Masked<Mask> & { readonly out: O }): O`,
    `<${generics.join(", ")}, W extends Mask = never>(${params.join(", ")}, ${last}?: Masked<W> & Out<${result}>): Result<${operands} | W, ${result}>`,
  ];
}

/** The type of a parameter after the first, whose type is `A`. */
const LATER_TYPES: Readonly<Record<string, string>> = { array: "Elements<ClassOf<A>>", mask: "Mask", length: "number" };

const ENDINGS = {
  number: "options?: Where): number",
  element: "options?: Where): Value<A>",
  array: "options?: Out<ClassOf<A>>): Like<A>",
  scores: "options?: Out<Float64Array>): Float64Array",
};

export function wholeArraySignature(
  roles: ReadonlyMap<string, string>,
  types: readonly ElementType[],
  gives: keyof typeof ENDINGS,
): string {
  const params = Array.from(roles, ([name, role], position) => {
    const type = position === 0 ? "A" : (LATER_TYPES[role] ?? "Scalar<ClassOf<A>>");
    return `${name}${role === "length" ? "?" : ""}: ${type}`;
  });
  const [first] = roles.values();
  return `<A extends ${first === "bits" ? "Uint8Array" : `Elements<${classesOf(types)}>`}>(${params.join(", ")}, ${ENDINGS[gives]}`;
}
