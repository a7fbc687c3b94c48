import { ts } from "ts-morph";
import { refusal } from "../../source/syntax.js";
import type { Lowering } from "../core/lowering.js";
import type { Scope } from "../core/scope.js";
import { describeValue, type Field, type ObjectValue } from "../core/values.js";
import { createField, keyOf, readFields } from "../data/objects.js";
import { lowerArgument, lowerExpression } from "./expressions.js";

export function lowerObject(node: ts.ObjectLiteralExpression, scope: Scope, lowering: Lowering): ObjectValue {
  const fields = new Map<string, Field>();
  let omitted: ObjectValue["omitted"];
  for (const property of node.properties) {
    if (ts.isSpreadAssignment(property)) {
      const source = lowerExpression(property.expression, scope, lowering);
      if (source.kind === "void") continue;
      if (source.kind !== "object") {
        const message = `A ${describeValue(source)} cannot be spread into an object. Name each field.`;
        throw refusal(property, "unsupported", message);
      }
      for (const [key, value] of readFields(source, property, lowering.builder))
        fields.set(key, createField(key, value, property, lowering));
      omitted = new Map([...(omitted ?? []), ...(source.omitted ?? [])]);
    } else if (ts.isPropertyAssignment(property) || ts.isShorthandPropertyAssignment(property)) {
      const key = lowerKey(property.name, scope, lowering);
      const value = lowerExpression(
        ts.isPropertyAssignment(property) ? property.initializer : property.name,
        scope,
        lowering,
      );
      fields.set(key, createField(key, value, property, lowering));
    } else {
      const message = "An object in a kernel has no methods or accessors. Write a function that takes the object.";
      throw refusal(property, "unsupported", message);
    }
  }
  return { kind: "object", fields, omitted };
}

export function lowerKey(name: ts.PropertyName, scope: Scope, lowering: Lowering): string {
  return ts.isComputedPropertyName(name) ? keyOf(lowerArgument(name.expression, scope, lowering)) : name.text;
}
