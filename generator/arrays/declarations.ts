import type { Parameter, Primitive, Result } from "../model/definitions.js";
import { ARRAY_CONSTRUCTORS, ELEMENT_TYPES, type ElementType, isElementType, typesOf } from "../model/element-types.js";

/** The compiler explains a wrong call by the last signature, so this one goes first. */
export const OVERRIDDEN = "<Args extends unknown[]>(...args: Args & IfOverridden<Args>): Overridden<Args>";

export const CAST_SIGNATURES = [
  "<A extends Elements<Stored> | Halves>(a: A, type: HalfFormat, options?: Masked<Uint8Array> & Out<Uint16Array> & As): Shaped<A, Uint16Array<ArrayBuffer>>",
  "<A extends Elements<Stored> | Halves, R extends HalfArray>(a: A, type: { readonly prototype: R }, options?: Masked<Uint8Array> & Out<R> & As): Shaped<A, R>",
  "<A extends Halves, R extends TypedArray>(a: A, type: { readonly prototype: R }, options?: Masked<Uint8Array> & Out<R>): Shaped<A, Like<R>>",
  "<A extends Elements<Uint16Array>, R extends TypedArray>(a: A, type: { readonly prototype: R }, options: Masked<Uint8Array> & Out<R> & Required<As>): Shaped<A, Like<R>>",
  "<A extends Elements<Stored>>(a: A, type: Uint8ClampedArrayConstructor, options?: Masked<Uint8Array> & Out<Uint8ClampedArray>): Shaped<A, Uint8ClampedArray>",
  ...signaturesOf({
    generics: ["A extends Elements<Stored>", "R extends TypedArray"],
    params: ["a: A", "type: { readonly prototype: R }"],
    result: "ClassOf<R>",
  }),
];

const NAMED_GROUPS = { TypedArray: ELEMENT_TYPES, FloatArray: typesOf("floats"), IntegerArray: typesOf("ints") };

function classesOf(types: readonly ElementType[]): string {
  const named = Object.entries(NAMED_GROUPS).find(([, group]) => String(group) === String(types));
  return named?.[0] ?? types.map((type) => ARRAY_CONSTRUCTORS[type].name).join(" | ");
}

export function elementwiseSignatures(primitive: Primitive, types: readonly ElementType[]): readonly string[] {
  return [...signaturesOf(callOf(primitive, types, false)), ...signaturesOf(callOf(primitive, types, true))];
}

interface Call {
  /** The type parameters, each of which is one argument's type. */
  readonly generics: readonly string[];
  readonly params: readonly string[];
  /** The class of the result's elements. */
  readonly result: string;
  /** Of a call with several types: what is `never` unless the function has the one that they promote to. */
  readonly proof?: string | undefined;
}

/** Unless the call is mixed, the first array among the operands decides the class of the others. */
function callOf({ params, returns }: Primitive, types: readonly ElementType[], isMixed: boolean): Call {
  const allowed = classesOf(types);
  const own: string[] = [];
  const among = (): string =>
    `ClassAmong<${isMixed ? `Promoted<[${own.join(", ")}]>` : own.join(" | ") || "never"}, ${allowed}>`;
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
      `${generic} extends ${isOwn ? (isMixed ? `Mixed<[${own.join(", ")}]>` : beside) : param.role === "mask" ? "Mask | number | boolean" : `Operand<${classOf(param)}>`}`,
    );
    if (isOwn) own.push(generic);
    return `${head}: ${generic}`;
  });
  const result = returns ? classOf(returns) : "never";
  return { generics, params: declared, result, proof: isMixed ? `IfAmong<${among()}, ${allowed}>` : undefined };
}

/** A parameter that a required one may follow. */
function required(param: string): string {
  return param.replace(/\?: (.*)/, ": $1 | undefined");
}

/** With `out`, and without it. */
function signaturesOf({ generics, params: given, result, proof }: Call): string[] {
  const operands = generics.map((generic) => generic[0]).join(" | ");
  const params = given.map((param, position) => (proof && position === 0 ? `${param} & ${proof}` : param));
  // A primitive's parameter cannot start with an underscore.
  const last = params.some((param) => /^options\b/.test(param)) ? "_options" : "options";
  return [
    `<${generics.join(", ")}, O extends Elements<Receiver<${result}>>>(${params.map(required).join(", ")}, ${last}: Masked<Mask> & { readonly out: O }): O`,
    `<${generics.join(", ")}, W extends Mask = never>(${params.join(", ")}, ${last}?: Masked<W> & Out<${result}>): Result<${operands} | W, ${result}>`,
  ];
}

/** A function of whole arrays, as far as its types depend on its declaration. */
export interface WholeArrayCall {
  readonly kind: string;
  readonly roles: ReadonlyMap<string, string>;
  readonly types: readonly ElementType[];
  /** Their names, with commas between. */
  readonly options: string;
  readonly gives: string | undefined;
  readonly givesBigInt: boolean;
}

const LATER_TYPES: Readonly<Record<string, string>> = {
  mask: "Mask",
  count: "number",
  length: "number",
  indexes: "Elements<Stored<IntegerArray>>",
};

export function wholeArraySignatures(call: WholeArrayCall): readonly string[] {
  const { kind, roles, types, options, gives, givesBigInt } = call;
  const allowed = `Stored<${classesOf(types)}>`;
  const generics: string[] = [];
  const params = Array.from(roles, ([name, role], position) => {
    if (position > 0 && role !== "array")
      return `${name}${role === "length" ? "?" : ""}: ${LATER_TYPES[role] ?? "Scalar<ClassOf<A>>"}`;
    const generic = String.fromCharCode(65 + generics.length);
    const scalar = position > 0 && options.includes("where") ? " | Scalar<ClassOf<A>>" : "";
    const fallback = position > 0 ? " = A" : "";
    generics.push(`${generic} extends ${role === "bits" ? allowed : `Elements<${allowed}>`}${scalar}${fallback}`);
    return `${name}: ${generic}`;
  });
  const type = generics.length > 1 ? `Promoted<[${generics.map((generic) => generic[0]).join(", ")}]>` : "A";
  const signature = (last: string, result: string, ...more: readonly string[]): string => {
    const before = last.startsWith("options?") ? params : params.map(required);
    return `<${[...generics, ...more].join(", ")}>(${before.join(", ")}, ${last}): ${result}`;
  };
  const into = (rest: string, out: string): string =>
    signature(`options: ${rest}{ readonly out: O }`, "O", `O extends ${out} = never`);
  const floats = Array.from(roles.keys(), (name) => `${name}: Elements<Uint16Array | Float32Array> | Halves`).join(
    ", ",
  );
  const ofHalves = (last: string, result: string): readonly string[] =>
    options.endsWith(", as") ? [`(${floats}, ${last} & As): ${result}`] : [];
  if (options.includes("keepDims")) {
    const rest = options.includes("ddof") ? "Where & Ddof" : "Where";
    const fixed =
      kind === "search" ? "Int32Array" : gives === "truth" ? "Uint8Array" : gives === "count" && "Float64Array";
    const each = fixed || (gives ? `ClassOf<${type}>` : `Total<${type}${givesBigInt ? ", BigIntArray" : ""}>`);
    return [
      into(`${rest} & Axes & `, `Elements<Receiver<${each}>>`),
      signature(`options: ${rest} & Along`, `NewView<Like<${each}>>`),
      signature(`options?: ${rest}`, gives === "truth" ? "boolean" : givesBigInt ? `Value<${type}>` : "number"),
      ...ofHalves("options: Where & Along & Out<never>", "NewView<Float32Array<ArrayBuffer>>"),
      ...ofHalves("options?: Where", "number"),
    ];
  }
  if (options === "")
    return [`<${generics}>(${params.join(", ")}): { values: Like<A>; indexes: Int32Array<ArrayBuffer> }`];
  const each = kind === "rows" ? "Float64Array" : kind === "ranking" ? "Int32Array" : `ClassOf<${type}>`;
  if (kind === "matrices")
    return [into("", `Elements<Receiver<${each}>>`), signature(`options?: Out<never>`, `NewView<Like<${each}>>`)];
  const alongAxis = [
    into("{ readonly axis: number } & ", `Elements<Receiver<${each}>>`),
    signature("options: { readonly axis: number }", `NewView<Like<${each}>>`),
  ];
  return [
    ...(options.includes("axis") ? alongAxis : []),
    signature(`options?: Out<${each}>`, kind === "rows" ? each : `Like<${each}>`),
    into("", `Receiver<${each}>`),
    ...ofHalves("options?: Out<Float64Array>", "Float64Array"),
  ];
}
