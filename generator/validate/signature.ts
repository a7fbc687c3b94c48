import { present } from "../model/collections.js";
import {
  isVectorRole,
  type Parameter,
  type Primitive,
  ROLES,
  type SecondType,
  secondTypes,
  type TypeReference,
} from "../model/definitions.js";
import { bitsOf, ELEMENT_TYPES, type ElementType, RELATIONS, relativeOf, typesOf } from "../model/element-types.js";
import { RESERVED_IDENTIFIERS } from "../model/reserved-words.js";
import { listOf, quoted } from "../model/wording.js";
import type { Cursor } from "./cursor.js";
import type { PrimitiveData } from "./schema.js";

type ParameterData = Exclude<NonNullable<PrimitiveData["params"]>[string], string>;
type Signature = Pick<Primitive, "params" | "returns" | "second">;

const ROLE_OF_KEY = { writable: "array", halves: "array", below: "immediate", types: "type", width: "type" } as const;
const CODE = "primitive/signature";

export function readSignature(data: Pick<PrimitiveData, "types" | "params" | "returns">, cursor: Cursor): Signature {
  const types = typesOf(data.types);
  const entries = Object.entries(data.params ?? {}).map(([name, value]) => ({
    name,
    spec: typeof value === "string" ? { role: value } : value,
    at: cursor.at("params", name),
  }));
  const [typeParameter, extra] = entries.filter(({ spec }) => spec.role === "type");
  extra?.at.report(CODE, "A primitive takes at most one `type` parameter.");
  const readReference = (of: string | undefined, at: Cursor): TypeReference =>
    typeReference(of, typeParameter?.name, types, at.at("of"));

  const params = entries.map(({ name, spec, at }) => readParameter(name, spec, readReference(spec.of, at), at));
  for (const [position, param] of params.entries()) {
    const at = cursor.at("params", param.name);
    checkOrder(param, position, params, at);
    const fault = faultInDefault(param, types);
    if (fault) at.at("default").report(CODE, fault);
  }

  const second = typeParameter && secondType(typeParameter.spec);
  if (second && types.every((type) => secondTypes(second, type).length === 0)) {
    const message = `None of the types of \`${typeParameter.name}\` has this width against ${listOf(types, "or")}, so there is no function to make. Change \`width\` or \`types\`.`;
    typeParameter.at.at("width").report(CODE, message);
  }

  const result = typeof data.returns === "string" ? { role: data.returns, of: undefined } : data.returns;
  return {
    params,
    returns:
      result && result.role !== "void"
        ? { role: result.role, of: readReference(result.of, cursor.at("returns")) }
        : undefined,
    second,
  };
}

function secondType({ types, width }: ParameterData): SecondType {
  return { types: typesOf(types ?? "all"), width: width ?? "any" };
}

function readParameter(name: string, spec: ParameterData, of: TypeReference, at: Cursor): Parameter {
  const role = present(
    ROLES.find((candidate) => spec.role === candidate || spec.role === `${candidate}...`),
    "the role",
  );
  const variadic = spec.role !== role;
  if (RESERVED_IDENTIFIERS.has(name)) {
    at.reportKey("primitive/reserved-word", `\`${name}\` is a reserved word. Give the parameter another name.`);
  }
  for (const [key, owner] of Object.entries(ROLE_OF_KEY)) {
    if (key in spec && role !== owner) at.at(key).reportKey(CODE, `\`${key}\` applies only to the role \`${owner}\`.`);
  }
  if (spec.of !== undefined && !isVectorRole(role) && role !== "element" && role !== "array") {
    at.at("of").reportKey(CODE, `The role \`${role}\` has no element type. Remove \`of\`.`);
  }
  if (spec.halves && of !== "u16") at.at("halves").reportKey(CODE, "`halves` needs `of: u16`.");
  return {
    name,
    role,
    of,
    variadic,
    default: spec.default,
    writable: spec.writable ?? false,
    halves: spec.halves,
    below: spec.below,
  };
}

function faultInDefault(
  { role, variadic, below, default: value }: Parameter,
  types: readonly ElementType[],
): string | undefined {
  if (value === undefined) return undefined;
  if (variadic) return "A variadic parameter has no default.";
  if (Object.is(value, -0))
    return "A default cannot be -0, which a package would store as 0. Write an overload instead.";
  if (below !== undefined) {
    // The lanes differ by target, so each call is checked against those.
    const limit = below === "bits" ? Math.min(...types.map(bitsOf)) : below;
    const isInside = Number(value) >= 0 && (typeof limit === "string" || Number(value) < limit);
    if (!isInside) return `The default must be at least 0 and less than ${limit}.`;
  }
  switch (role) {
    case "boolean":
      return typeof value === "boolean" ? undefined : "The default of a `boolean` must be true or false.";
    case "element":
      return typeof value === "number" ? undefined : "The default of an `element` must be a number.";
    case "int":
    case "index":
    case "immediate":
      return value === (Number(value) | 0) ? undefined : `The default of an \`${role}\` must be a 32-bit integer.`;
    default:
      return `The role \`${role}\` cannot have a default.`;
  }
}

function checkOrder(param: Parameter, position: number, params: readonly Parameter[], at: Cursor): void {
  const previous = params[position - 1];
  if (param.variadic && position < params.length - 1) at.report(CODE, "Only the last parameter can be variadic.");
  if (previous?.default !== undefined && param.default === undefined && !param.variadic) {
    at.report(CODE, `\`${param.name}\` follows a parameter with a default, so it needs a default too.`);
  }
  if (param.role === "index" && previous?.role !== "array") {
    at.report(CODE, "An `index` comes straight after the `array` that it indexes. Use `int` for other numbers.");
  }
}

function typeReference(
  of: string | undefined,
  typeParameter: string | undefined,
  types: readonly ElementType[],
  at: Cursor,
): TypeReference {
  if (of === undefined) return "own";
  if (of === typeParameter) return "second";
  const relation = RELATIONS.find((name) => name === of);
  const orphans = relation ? types.filter((type) => !relativeOf(type, relation)) : [];
  if (orphans.length > 0)
    at.report(CODE, `There is no ${relation} type for ${listOf(orphans, "or")}. Narrow \`types\`.`);
  const reference = relation ?? ELEMENT_TYPES.find((name) => name === of);
  if (!reference) {
    at.report(CODE, `\`${of}\` is not an element type, a \`type\` parameter, or one of ${quoted(RELATIONS)}.`);
  }
  return reference ?? "own";
}
