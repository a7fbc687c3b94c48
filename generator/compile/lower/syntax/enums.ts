import { ts } from "ts-morph";
import { literal, numberOf } from "../../ir/build.js";
import { refusal } from "../../source/syntax.js";
import { type Environment, settleFunction } from "../core/lowering.js";
import type { Scope } from "../core/scope.js";
import { type Builtin, isNumber, type Value } from "../core/values.js";
import { lowerExpression } from "./expressions.js";

/** An enum of numbers. Each member may use the earlier ones, by their own names or through the enum's. */
export function evaluateEnum(node: ts.EnumDeclaration, outer: Scope, environment: Environment): Builtin {
  const members = new Map<string, Value>();
  const whole: Builtin = { kind: "builtin", name: node.name.text, member: (name) => members.get(name) };
  const scope = outer.forBlock();
  scope.define(whole.name, whole);
  let last = -1;
  for (const { name, initializer } of node.members) {
    if (!ts.isIdentifier(name)) throw refusal(name, "unsupported", "Give this member a plain name, without quotes.");
    last = initializer ? constantNumber(initializer, scope, environment) : last + 1;
    members.set(name.text, literal(last));
    scope.define(name.text, literal(last));
  }
  return whole;
}

function constantNumber(node: ts.Expression, scope: Scope, environment: Environment): number {
  const { value } = settleFunction(environment, "enum", (lowering) => lowerExpression(node, scope, lowering));
  const known = isNumber(value) ? numberOf(value) : undefined;
  if (known !== undefined) return known;
  throw refusal(node, "not-constant", "In a kernel, a member of an enum is a constant number. Write one here.");
}
