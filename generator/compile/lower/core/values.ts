import type { ts } from "ts-morph";
import type { Fault } from "../../../model/diagnostic.js";
import { ARRAY_CONSTRUCTORS, type ElementType } from "../../../model/element-types.js";
import type { Kind } from "../../../model/signature.js";
import { classNameOf } from "../../ir/arrays.js";
import type { ArrayRef, Expression } from "../../ir/nodes.js";
import { isBigIntType, isNumberType, isVectorType, vectorParts } from "../../ir/types.js";
import { refusal } from "../../source/syntax.js";
import type { Cell } from "../data/cells.js";
import type { Lowering } from "./lowering.js";
import { ON_BUFFERS, ON_STRINGS } from "./refusals.js";
import type { Assignable, Scope } from "./scope.js";

/*
 * Lowering is partial evaluation. An expression of the source gives either an expression of the IR, which is computed
 * at run time, or one of these, which exists only while compiling.
 */

export type FunctionNode = ts.FunctionDeclaration | ts.FunctionExpression | ts.ArrowFunction;

export interface Closure {
  readonly kind: "closure";
  readonly node: FunctionNode;
  readonly scope: Scope;
}

export interface Argument {
  readonly value: Value;
  readonly node: ts.Node;
}

export interface CallSite {
  readonly node: ts.Node;
  readonly args: readonly Argument[];
  readonly lowering: Lowering;
}

/** A function or an object that the compiler provides, such as `Math` or `f32.add`. */
export interface Builtin {
  readonly kind: "builtin";
  readonly name: string;
  /** What messages call it, if it is no function. */
  readonly typeName?: string;
  readonly call?: (site: CallSite) => Value;
  readonly construct?: (site: CallSite) => Value;
  readonly member?: (name: string, node: ts.Node) => Value | undefined;
  /** Of a user's array function: the call of `elementwise` or `reduction` that made it. */
  readonly formula?: Pick<CallSite, "node" | "args">;
}

export interface Tuple {
  readonly kind: "tuple";
  readonly items: readonly Value[];
  /** The expression that made it, whose items can become variables. */
  readonly origin?: ts.Node;
  /** Those variables, once something assigns to an item. */
  readonly cells?: readonly (Cell | undefined)[];
}

export interface Field {
  /** Variables, once something assigns to the field. */
  readonly binding: Value | Assignable;
  /** The code that gave it its first value, or else why it cannot be assigned to. */
  readonly origin: ts.Node | "parameter" | "constant" | "copy";
  /** Of a parameter's scalar field: told of each new value. */
  readonly onAssignment?: (value: Expression) => void;
}

/** An object of a fixed shape. Like a tuple's items, its fields are in registers. */
export interface ObjectValue {
  readonly kind: "object";
  readonly fields: ReadonlyMap<string, Field>;
  /** Of a parameter: why each of the other fields of its type cannot be used. */
  readonly omitted?: ReadonlyMap<string, Fault>;
}

/** Some items, and then variadic arguments whose number is known only at run time. */
export interface OpenTuple {
  readonly kind: "open tuple";
  readonly known: readonly Value[];
  readonly rest: ArrayRef;
}

export type StaticValue =
  | Closure
  | Builtin
  | Tuple
  | ObjectValue
  | OpenTuple
  | ArrayRef
  | { readonly kind: "namespace"; readonly element: ElementType }
  | { readonly kind: "string"; readonly text: string }
  /** Text with values in it that are known only at run time. It can only be the message of an error. */
  | { readonly kind: "message"; readonly parts: readonly (string | Expression)[] }
  /** `array.buffer`, and `array.byteOffset + extra`. A kernel can only make a view from them. */
  | { readonly kind: "buffer"; readonly array: ArrayRef }
  | { readonly kind: "byte offset"; readonly array: ArrayRef; readonly extra: Expression }
  | { readonly kind: "data view"; readonly bytes: ArrayRef }
  /** A constant that needs more than 64 bits. */
  | { readonly kind: "wide bigint"; readonly value: bigint }
  | { readonly kind: "void" };

export type Value = Expression | StaticValue;

export const VOID: Value = { kind: "void" };

export function isExpression(value: Value): value is Expression {
  return "type" in value;
}

export function isNumber(value: Value): value is Expression {
  return isExpression(value) && isNumberType(value.type);
}

export function kindOfValue(value: Value): Kind {
  if (value.kind === "array") return `array<${value.element}>`;
  if (value.kind === "namespace") return `type<${value.element}>`;
  if (value.kind === "builtin" && value.typeName) return value.typeName;
  if (!isExpression(value)) return value.kind;
  if (isVectorType(value.type)) return value.type;
  return value.type === "bool" ? "boolean" : isBigIntType(value.type) ? "bigint" : "number";
}

const STATIC_NAMES: Readonly<Record<string, string>> = {
  closure: "function",
  builtin: "function",
  void: "undefined",
  message: "string",
  buffer: "ArrayBuffer",
  "byte offset": "byteOffset",
  "data view": "DataView",
};
const VECTOR_NAMES = { register: "Vec", mask: "Mask", imask: "IMask" } as const;

/** A kind, by the name that it has in TypeScript. */
export function describeKind(kind: Kind): string {
  const [, role, element] = /^(\w+)<(\w+)>$/.exec(kind) ?? [];
  const names: Readonly<Record<string, string>> = { ...VECTOR_NAMES, type: "Simd" };
  const array = Object.entries(ARRAY_CONSTRUCTORS).find(([type]) => type === element)?.[1];
  if (role === undefined) return STATIC_NAMES[kind] ?? kind;
  return role === "array" && array ? array.name : `${names[role]}<${element}>`;
}

export function describeValue(value: Value): string {
  if (value.kind === "open tuple" || (value.kind === "array" && value.isRest)) return "list of variadic arguments";
  if (value.kind === "object") return "fixed-shape object";
  return `\`${value.kind === "array" ? classNameOf(value) : describeKind(kindOfValue(value))}\``;
}

/** The value as a number, a bigint or a boolean. */
export function expectScalar({ value, node }: Argument, use: string): Expression {
  if (isExpression(value) && !isVectorType(value.type)) return value;
  if (value.kind === "wide bigint") {
    const message =
      "A bigint in a kernel has 64 bits, and this one needs more. To wrap a value, use `BigInt.asUintN(64, …)`.";
    throw refusal(node, "unsupported", message);
  }
  let advice = "";
  if (isExpression(value) && isVectorType(value.type)) {
    const { role, element } = vectorParts(value.type);
    advice = {
      register: ` Use a primitive, such as \`${element}.add(a, b)\`.`,
      mask: ` Use \`${element}.any(mask)\`, \`${element}.all(mask)\` or \`${element}.select(mask, a, b)\`.`,
      imask: ` \`${element}.toInt(mask)\` gives its bits as a number, and \`${element}.toIMask(bits)\` takes them back.`,
    }[role];
  } else if (value.kind === "string" || value.kind === "message") {
    advice = ` ${ON_STRINGS}`;
  } else if (value.kind === "buffer" || value.kind === "byte offset") {
    advice = ` ${ON_BUFFERS}`;
  }
  throw refusal(node, "type", `${use} cannot be a ${describeValue(value)}.${advice}`);
}

export function expectNumber(argument: Argument, use: string): Expression {
  const scalar = expectScalar(argument, use);
  if (isNumberType(scalar.type)) return scalar;
  throw refusal(
    argument.node,
    "type",
    `${use} must be a number, not a ${describeValue(scalar)}. Convert it with \`Number(…)\`.`,
  );
}
