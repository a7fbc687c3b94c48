import type { Parameter, Primitive, Result } from "../model/definitions.js";
import { ARRAY_CONSTRUCTORS, ELEMENT_TYPES, type ElementType, isElementType, typesOf } from "../model/element-types.js";
import { oneLine } from "../print/text.js";
import { laneWiseName } from "./families.js";
import type { LaneWiseFunction } from "./lane-wise.js";
import type { ArrayPlan } from "./plan.js";
import type { WholeArrayFunction } from "./whole-array.js";
import { hasKernels, isBuilt, type KeysOf } from "./wrappers.js";

export interface Declaration {
  readonly name: string;
  readonly doc: string;
  readonly signatures: readonly string[];
}

const OVERRIDDEN = "<Args extends unknown[]>(...args: Args & IfOverridden<Args>): Overridden<Args>";

export const CAST: Declaration = {
  name: "cast",
  doc: "Each element as another type. Integers wrap. A float truncates and saturates, with NaN giving 0.",
  signatures: signaturesOf({
    generics: ["A extends Elements", "R extends TypedArray"],
    params: ["a: A", "type: { readonly prototype: R }"],
    result: "ClassOf<R>",
  }),
};

export function declarationsOf(plan: ArrayPlan, keysOf: KeysOf): readonly Declaration[] {
  const declarations = [
    ...plan.elementwise.filter((one) => isBuilt(one, keysOf)).map((one) => declareElementwise(one, keysOf)),
    ...(keysOf("cast").length > 0 ? [CAST] : []),
    ...plan.whole.filter((one) => hasKernels(one, keysOf)).map(declareWholeArray),
  ];
  // The compiler explains a wrong call by the last signature, so the one for overrides goes first.
  return declarations.map((one) => ({ ...one, signatures: [OVERRIDDEN, ...one.signatures] }));
}

const NAMED_GROUPS = { TypedArray: ELEMENT_TYPES, FloatArray: typesOf("floats"), IntegerArray: typesOf("ints") };

function classesOf(types: readonly ElementType[]): string {
  const named = Object.entries(NAMED_GROUPS).find(([, group]) => String(group) === String(types));
  return named?.[0] ?? types.map((type) => ARRAY_CONSTRUCTORS[type].name).join(" | ");
}

function declareElementwise({ name, overloads }: LaneWiseFunction, keysOf: KeysOf): Declaration {
  const primitive = overloads.at(-1) ?? overloads[0];
  const types = keysOf(laneWiseName(primitive)).filter(isElementType);
  const signatures = signaturesOf(callOf(primitive, types));
  return {
    name,
    doc: elementwiseDoc(primitive),
    signatures,
  };
}

export function elementwiseDoc(primitive: Primitive): string {
  return `For each element: ${oneLine(primitive.summary).replace(/^[A-Z](?![A-Z])/, (first) => first.toLowerCase())}`;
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

function declareWholeArray({
  name,
  doc,
  params,
  constraint = "Elements",
  result,
  out,
}: WholeArrayFunction): Declaration {
  const declared = Object.entries(params).map(([param, type]) => `${param}: ${type}`);
  const options = `options?: ${out ? `Out<${out}>` : "Where"}`;
  return { name, doc, signatures: [`<A extends ${constraint}>(${[...declared, options].join(", ")}): ${result}`] };
}
