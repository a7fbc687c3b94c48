import { ts } from "ts-morph";
import { Fault } from "../model/diagnostic.js";
import { type ElementType, holdsBigInt } from "../model/element-types.js";
import { ARRAY_CLASSES } from "./ir/arrays.js";
import type { ScalarType } from "./ir/types.js";
import { type KernelModule, SIMD_MODULE, typeNameOf } from "./source/modules.js";
import { type Member, membersOfType } from "./source/object-types.js";
import { refusal, unwrap } from "./source/syntax.js";

// What crosses from JavaScript into a kernel. An object crosses as its fields.

export const SCALAR_TYPES = { number: "f64", int: "i32", bigint: "i64", boolean: "bool" } as const satisfies Record<
  string,
  ScalarType
>;

export type ScalarName = keyof typeof SCALAR_TYPES;

/** A scalar or an array that a kernel takes: a parameter, or a field of one. */
export interface KernelParameter {
  /** As errors give it: `count`, or `bodies.x`. */
  readonly name: string;
  /** An element type stands for a typed array of it. */
  readonly type: ScalarName | ElementType;
  readonly isClamped?: boolean;
  /** It is a `Float16Array`, or its bits, and its type is `u16`. */
  readonly isHalves?: boolean;
  /** The variable of the source that it is bound to, if there is one. */
  readonly variable?: string;
  readonly initializer?: ts.Expression;
}

export interface ObjectParameter extends Pick<KernelParameter, "name" | "variable" | "initializer"> {
  readonly fields: ReadonlyMap<string, Parameter>;
  /** The other fields of its type, which are at fault only if the kernel uses them. */
  readonly omitted: ReadonlyMap<string, Fault>;
}

export type Parameter = KernelParameter | ObjectParameter;

export function isScalarName(name: string | undefined): name is ScalarName {
  return name !== undefined && Object.hasOwn(SCALAR_TYPES, name);
}

export function flatten(parameter: Parameter): readonly KernelParameter[] {
  return "fields" in parameter ? [...parameter.fields.values()].flatMap(flatten) : [parameter];
}

/** The name in a compiled module's wrapper. It ends in `$`, so that it can hide no global that the wrapper uses. */
export function localOf({ name }: Parameter): string {
  return `${name.replace(/[^\p{ID_Continue}$]/gu, (sign) => (sign === "." ? "$$" : `$${sign.codePointAt(0)}$`))}$`;
}

/** A parameter or a field, as the source declares it. */
interface Declared {
  readonly name: string;
  readonly node: ts.Node;
  readonly type: ts.TypeNode | undefined;
  readonly module: KernelModule;
  readonly isOptional: boolean;
  /** The parameter, or the slot of a pattern, that receives it. */
  readonly receiver: ts.ParameterDeclaration | ts.BindingElement | undefined;
  /** The fields that lead to it. */
  readonly path: readonly ts.Node[];
}

function declaredBy(node: ts.ParameterDeclaration, module: KernelModule): Declared {
  if (node.dotDotDotToken || ts.isArrayBindingPattern(node.name)) {
    const message = "An exported kernel cannot take a list of values. Give each a parameter, or pass a typed array.";
    throw refusal(node, "signature", message);
  }
  const name = ts.isIdentifier(node.name) ? node.name.text : `argument${node.parent.parameters.indexOf(node) + 1}`;
  return { name, node, type: node.type, module, isOptional: !!node.questionToken, receiver: node, path: [] };
}

/** A parameter of a generic function, which is compiled for the element type `T`. */
export function readParameter(node: ts.ParameterDeclaration, module: KernelModule, T: ElementType): KernelParameter {
  return readValue(declaredBy(node, module), T);
}

export function readSignature(nodes: readonly ts.ParameterDeclaration[], module: KernelModule): readonly Parameter[] {
  return nodes.map((node) => read(declaredBy(node, module)));
}

function read(declared: Declared): Parameter {
  const { name, node, type, module, isOptional, receiver } = declared;
  if (isOptional && !receiver?.initializer) {
    const message = `\`${name}\` may be missing, and a kernel has no \`undefined\` at run time. Remove the \`?\`${adviceOnOptional(declared)}`;
    throw refusal(node, "signature", message);
  }
  const members = membersOfType(type, module);
  return members ? readObject(declared, members) : readValue(declared);
}

function adviceOnOptional({ node, type, module }: Declared): string {
  if (ARRAY_CLASSES.has(typeNameOf(type, module) ?? "")) return ", and pass an empty array for none.";
  if (membersOfType(type, module)) return ".";
  return ts.isParameter(node)
    ? ", and give it a default."
    : ", or give it a default in a destructured parameter, as in `{ gain = 1 }: Options`.";
}

function bindingOf({ receiver }: Declared): Pick<KernelParameter, "variable" | "initializer"> {
  const variable = receiver && ts.isIdentifier(receiver.name) ? receiver.name.text : undefined;
  return { variable, initializer: receiver?.initializer };
}

function readObject(declared: Declared, members: ReadonlyMap<string, Member>): ObjectParameter {
  const { name, receiver, path } = declared;
  const initial = receiver?.initializer && unwrap(receiver.initializer);
  if (initial && !(ts.isObjectLiteralExpression(initial) && initial.properties.length === 0)) {
    const message =
      "The only default of an object is `{}`. Give its fields theirs, as in `{ gain = 1 }: Options = {}`.";
    throw refusal(initial, "signature", message);
  }
  const slots = receiver && ts.isObjectBindingPattern(receiver.name) ? receiver.name.elements : [];
  const slotOf = (key: string): ts.BindingElement | undefined =>
    slots.find((slot) => !slot.dotDotDotToken && (slot.propertyName ?? slot.name).getText() === key);
  const [fields, omitted] = [new Map<string, Parameter>(), new Map<string, Fault>()];
  // In the order of the pattern, since a default may use the slots before it.
  const ordered = [...members].sort(([a], [b]) => (slotOf(a)?.pos ?? 0) - (slotOf(b)?.pos ?? 0));
  for (const [key, { node, module }] of ordered) {
    const field = { name: `${name}.${key}`, node, module, isOptional: !!node.questionToken, receiver: slotOf(key) };
    try {
      const type = ts.isPropertySignature(node) && !path.includes(node) ? node.type : undefined;
      fields.set(key, read({ ...field, type, path: [...path, node] }));
    } catch (thrown) {
      if (!(thrown instanceof Fault)) throw thrown;
      omitted.set(key, thrown);
    }
  }
  return { name, ...bindingOf(declared), fields, omitted };
}

function readValue(declared: Declared, T?: ElementType): KernelParameter {
  const { name, node, type, module, receiver, path } = declared;
  const initializer = path.length === 0 ? receiver?.initializer : undefined;
  const typeName = type ? typeNameOf(type, module) : initializer && typeNameOfDefault(initializer);
  const scalar = typeName?.replace(`${SIMD_MODULE}.`, "");
  const common = { name, ...bindingOf(declared) };
  if (T && scalar === "ArrayOf") return { ...common, type: T };
  if (T && scalar === "ElementOf") return { ...common, type: holdsBigInt(T) ? "bigint" : "number" };
  if (isScalarName(scalar)) return { ...common, type: scalar };
  if (isHalfArrayType(type, module)) return { ...common, type: "u16", isHalves: true };
  const array = ARRAY_CLASSES.get(typeName ?? "");
  if (array) return { ...common, type: array.element, isClamped: array.isClamped };
  const message = `${boundaryAdvice(typeName)} Declare \`${name}\` as a typed array, \`number\`, \`int\`, \`bigint\`, \`boolean\`, or an object of those.`;
  throw refusal(type ?? node, "signature", message);
}

function isHalfArrayType(type: ts.TypeNode | undefined, module: KernelModule): boolean {
  const names = (type && ts.isUnionTypeNode(type) ? type.types : [type]).map((one) => typeNameOf(one, module));
  return names.includes("Float16Array") && names.every((name) => name === "Float16Array" || name === "Uint16Array");
}

function typeNameOfDefault(node: ts.Expression): ScalarName {
  if (ts.isPrefixUnaryExpression(node) && ts.isBigIntLiteral(node.operand)) return "bigint";
  if (node.kind === ts.SyntaxKind.TrueKeyword || node.kind === ts.SyntaxKind.FalseKeyword) return "boolean";
  return ts.isBigIntLiteral(node) ? "bigint" : "number";
}

export function boundaryAdvice(typeName: string | undefined): string {
  return /^simd\.(Vec|Mask|IMask)$/.test(typeName ?? "")
    ? "A vector cannot cross between JavaScript and a compiled kernel: load it from an array, or store it to one."
    : "An exported kernel cannot have this type.";
}
