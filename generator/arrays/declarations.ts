import type { Parameter, Primitive, Result } from "../model/definitions.js";
import { ARRAY_CONSTRUCTORS, ELEMENT_TYPES, type ElementType, isElementType, typesOf } from "../model/element-types.js";
import { oneLine } from "../print/text.js";
import { laneWiseName, storedType } from "./families.js";
import { type LaneWiseFunction, takesArrays } from "./lane-wise.js";
import type { ArrayPlan } from "./plan.js";
import type { WholeArrayFunction } from "./whole-array.js";
import { hasKernels, isBuilt, type KeysOf } from "./wrappers.js";

export interface Declaration {
  readonly name: string;
  readonly doc: string;
  readonly signatures: readonly string[];
}

const OVERRIDDEN = "<Args extends unknown[]>(...args: Args & IfOverridden<Args>): Overridden<Args>";

const CAST: Declaration = {
  name: "cast",
  doc: "Each element as another type. Integers wrap. A float truncates and saturates, with NaN giving 0.",
  signatures: [
    "<O extends Elements>(a: Elements, type: { readonly prototype: ClassOf<O> }, options: Where & { readonly out: O }): O",
    "<R extends TypedArray>(a: TypedArray, type: { readonly prototype: R }, options?: FlatOptions<R>): Like<R>",
    "<R extends TypedArray>(a: Elements, type: { readonly prototype: R }, options?: Where): NewView<Like<R>>",
  ],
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
  const isGeneric = [...primitive.params, ...(primitive.returns ? [primitive.returns] : [])].every(
    ({ of }) => of === "own" || isElementType(of),
  );
  // A relative of the element type, such as `Signed`, is spelled out for each type.
  const groups = isGeneric ? [types] : types.map((type) => [type]);
  const signatures = groups.flatMap((group) => signaturesOf(primitive, group));
  return {
    name,
    doc: `For each element: ${oneLine(primitive.summary).replace(/^[A-Z](?![A-Z])/, (first) => first.toLowerCase())}`,
    signatures,
  };
}

/** With `out`; on typed arrays; and on views. */
function signaturesOf(primitive: Primitive, types: readonly ElementType[]): string[] {
  const { params, returns } = primitive;
  const instance = { primitive, type: types[0] ?? "u8" };
  const isOwn = ({ role, of }: Parameter | Result): boolean =>
    of === "own" && (role === "register" || role === "element");
  const classOf = (value: Parameter | Result): string =>
    isOwn(value) ? "A" : ARRAY_CONSTRUCTORS[storedType(instance, value)].name;
  const declared = (kind: "Operand" | "FlatOperand"): string =>
    params
      .map((param) => {
        const scalar =
          param.role === "int" ? "number" : param.role === "boolean" ? "boolean" : `Scalar<${classOf(param)}>`;
        const type = takesArrays(param)
          ? `${kind}<${classOf(param)}>${param.role === "mask" ? " | boolean" : ""}`
          : scalar;
        return `${param.name}${param.default === undefined ? "" : "?"}: ${type}`;
      })
      .join(", ");
  const generics = params.some(isOwn) ? [`A extends ${classesOf(types)}`] : [];
  const generic = generics.length > 0 ? `<${generics}>` : "";
  const R = returns ? classOf(returns) : "never";
  const withOut = declared("Operand").replace(/\?: ([^,]*)/g, ": $1 | undefined");
  return [
    `<${[...generics, `O extends Elements<ClassOf<${R}>>`].join(", ")}>(${withOut}, options: Where & { readonly out: O }): O`,
    `${generic}(${declared("FlatOperand")}, options?: FlatOptions<${R}>): Like<${R}>`,
    `${generic}(${declared("Operand")}, options?: Where): NewView<Like<${R}>>`,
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
