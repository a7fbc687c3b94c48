import type { ts } from "ts-morph";
import { present, unique } from "../../../model/collections.js";
import { convert } from "../../ir/build.js";
import type { Expression } from "../../ir/nodes.js";
import { toInt32 } from "../../ir/numbers.js";
import { fitsExactly, INT32, rangeOf, unionOf } from "../../ir/ranges.js";
import { isBigIntType, isVectorType, type Type } from "../../ir/types.js";
import { refusal } from "../../source/syntax.js";
import type { Builder, Pending } from "../core/builder.js";
import { describeValue, isExpression, kindOfValue, type Value, VOID } from "../core/values.js";
import { expectHeldAs } from "../data/bigints.js";
import { copyFields, objectOf } from "../data/objects.js";

/** One path to a place where control flow meets, and the value that it brings. */
export interface Arm {
  readonly value: Value;
  readonly node: ts.Node;
  /** The end of the path, where its value is handed over. */
  readonly end: Pending;
}

/** The type that holds each of the values. They are of one kind. */
export function commonType(values: readonly Expression[]): Type {
  const { type } = present(values[0], "a value");
  if (values.every((value) => value.type === type)) return type;
  if (isBigIntType(type)) return "u64";
  return values.every((value) => fitsExactly(value, INT32)) ? "i32" : "f64";
}

/** The same value, held in a type that `commonType` chose. */
export function heldAs(value: Expression, type: Type): Expression {
  if (value.type === type || isVectorType(type)) return value;
  if (type === "i32") return toInt32(value);
  return convert(type === "u32" ? toInt32(value) : type === "f32" ? convert(value, "f64") : value, type);
}

/** One value for whichever arm ran. Its variables are declared at `start`, before the arms part. */
export function mergeArms(arms: readonly Arm[], start: Pending, builder: Builder): Value {
  const [first] = arms;
  if (!first) return VOID;
  const odd = arms.find(({ value }) => kindOfValue(value) !== kindOfValue(first.value));
  if (odd) {
    const message = `This is a ${describeValue(odd.value)}, where another path gives a ${describeValue(first.value)}. Give them one type.`;
    throw refusal(odd.node, "type", message);
  }
  const { value } = first;
  if (isExpression(value)) return mergeExpressions(arms, start, builder);
  if (value.kind === "object") return mergeObjects(arms, start, builder);
  const shared = arms.find((arm) => arm.value.kind === "tuple" && arm.value.cells);
  if (shared) {
    const message = "A tuple whose items are assigned cannot be chosen at run time. Copy it: `[...tuple]`.";
    throw refusal(shared.node, "not-constant", message);
  }
  if (value.kind === "tuple" && arms.every((arm) => itemsOf(arm).length === value.items.length)) {
    const armsAt = (position: number): Arm[] => arms.map((arm) => ({ ...arm, value: itemsOf(arm)[position] ?? VOID }));
    return { kind: "tuple", items: value.items.map((_, position) => mergeArms(armsAt(position), start, builder)) };
  }
  const isSame = (other: Value): boolean =>
    value.kind === "void" ||
    value.kind === "namespace" ||
    ((value.kind === "array" || value.kind === "data view") && other === value) ||
    (value.kind === "string" && other.kind === "string" && other.text === value.text);
  const stranger = arms.findLast((arm) => !isSame(arm.value));
  if (!stranger) return value;
  const message = `A ${describeValue(value)} cannot be chosen at run time. Write an \`if\` with a call in each branch.`;
  throw refusal(stranger.node, "not-constant", message);
}

function mergeObjects(arms: readonly Arm[], start: Pending, builder: Builder): Value {
  const copies = arms.flatMap((arm) => {
    const { value, node, end } = arm;
    if (value.kind !== "object") return [];
    const { value: fields, statements } = builder.capture(() => copyFields(value, node, builder));
    end.push(...statements);
    return [{ arm, fields }];
  });
  const keys = unique(copies.flatMap(({ fields }) => [...fields.keys()]));
  const armsAt = (key: string): Arm[] => copies.map(({ arm, fields }) => ({ ...arm, value: fields.get(key) ?? VOID }));
  return objectOf(
    keys.map((key) => [key, mergeArms(armsAt(key), start, builder)]),
    "copy",
  );
}

function itemsOf({ value }: Arm): readonly Value[] {
  return value.kind === "tuple" ? value.items : [];
}

function mergeExpressions(arms: readonly Arm[], start: Pending, builder: Builder): Expression {
  const values = arms.map((arm) => arm.value).filter(isExpression);
  const range = values.map(rangeOf).reduce(unionOf);
  const variable = builder.variable("result", commonType(values), false, range);
  start.push({ kind: "declare", variable });
  for (const { value, node, end } of arms) {
    expectHeldAs(variable.type, { value, node });
    if (isExpression(value)) end.push({ kind: "assign", variable, value: heldAs(value, variable.type) });
  }
  return variable;
}
