import { ts } from "ts-morph";
import { literal } from "../../ir/build.js";
import { isBigIntType } from "../../ir/types.js";
import { refusal, unwrap } from "../../source/syntax.js";
import type { Lowering } from "../core/lowering.js";
import type { Scope } from "../core/scope.js";
import { type Argument, expectScalar, type Value } from "../core/values.js";
import { readItem, writeItem } from "../data/arrays.js";
import type { Assigned } from "../data/cells.js";
import { readField, writeField } from "../data/objects.js";
import { assignVariable, readVariable } from "../data/variables.js";
import { shortCircuit } from "./choices.js";
import { lowerArgument, lowerExpression, lowerPair } from "./expressions.js";
import { lowerKey } from "./object-literals.js";
import { applyOperator } from "./operators.js";
import { itemForPattern } from "./patterns.js";

/** Something that can be assigned to, with its own subexpressions already evaluated. */
interface Place {
  read(): Value;
  /** Gives the value of the assignment expression. */
  write(assigned: Assigned): Value;
}

function lowerPlace(wrapped: ts.Expression, scope: Scope, lowering: Lowering): Place {
  const { builder } = lowering;
  const node = unwrap(wrapped);
  const fixed = (argument: Argument): Argument => ({ ...argument, value: builder.fix(argument.value) });
  if (ts.isIdentifier(node)) {
    return {
      read: () => readVariable(node, scope, lowering),
      write: (assigned) => assignVariable(node, assigned, scope, lowering),
    };
  }
  if (ts.isElementAccessExpression(node)) {
    const [owner, unfixedIndex] = lowerPair(node.expression, node.argumentExpression, scope, lowering);
    const index = fixed(unfixedIndex);
    return {
      read: () => readItem(owner, index, lowering),
      write(assigned) {
        const result = isResultUsed(wrapped.parent) ? fixed(assigned) : assigned;
        writeItem(owner, index, result, lowering);
        return result.value;
      },
    };
  }
  const object = ts.isPropertyAccessExpression(node) ? lowerExpression(node.expression, scope, lowering) : undefined;
  if (object?.kind === "object" && ts.isPropertyAccessExpression(node)) {
    return {
      read: () => readField(object, node.name.text, node, lowering),
      write: (assigned) => writeField(object, node.name.text, node, assigned, lowering),
    };
  }
  if (ts.isObjectLiteralExpression(node)) {
    return {
      read: () => lowerExpression(node, scope, lowering),
      write: (assigned) => assignFields(node, assigned, scope, lowering),
    };
  }
  if (ts.isArrayLiteralExpression(node)) {
    return {
      read: () => lowerArgument(node, scope, lowering).value,
      write: (assigned) => assignAll(node, assigned, scope, lowering),
    };
  }
  throw refusal(node, "assignment", "Only a variable, an array element or a field of an object can be assigned to.");
}

function isResultUsed(assignment: ts.Node): boolean {
  return !ts.isExpressionStatement(assignment.parent);
}

export function lowerAssignment(node: ts.BinaryExpression, scope: Scope, lowering: Lowering): Value {
  const { builder } = lowering;
  const symbol = node.operatorToken.getText().slice(0, -1);
  const place = lowerPlace(node.left, scope, lowering);
  const assignRight = (): Argument => ({ value: place.write(lowerArgument(node.right, scope, lowering)), node });
  if (symbol === "") return assignRight().value;
  const before = place.read();
  if (symbol === "&&" || symbol === "||" || symbol === "??") {
    return shortCircuit(symbol, { value: before, node: node.left }, assignRight, lowering);
  }
  const operand = builder.capture(() => lowerArgument(node.right, scope, lowering));
  const left = { value: operand.statements.length > 0 ? builder.fix(before) : before, node: node.left };
  builder.splice(operand);
  const isStride = (symbol === "+" || symbol === "-") && isIncrementor(node);
  return place.write({ value: applyOperator(symbol, left, operand.value, node, lowering), node, isStride });
}

function isIncrementor(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isForStatement(parent)) return parent.incrementor === node;
  return (
    ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.CommaToken && isIncrementor(parent)
  );
}

/** `[a, b] = [b, a]`. */
function assignAll(pattern: ts.ArrayLiteralExpression, source: Argument, scope: Scope, lowering: Lowering): Value {
  for (const [position, target] of pattern.elements.entries()) {
    if (ts.isOmittedExpression(target)) continue;
    const isRest = ts.isSpreadElement(target);
    const place = lowerPlace(isRest ? target.expression : target, scope, lowering);
    const value = itemForPattern(source, { position, isRest, hasDefault: false }, target, lowering);
    place.write({ value, node: source.node });
  }
  return source.value;
}

/** `({ x, y: other } = point)`. */
function assignFields(pattern: ts.ObjectLiteralExpression, source: Argument, scope: Scope, lowering: Lowering): Value {
  for (const property of pattern.properties) {
    const isShorthand = ts.isShorthandPropertyAssignment(property) && !property.objectAssignmentInitializer;
    const target = isShorthand ? property.name : ts.isPropertyAssignment(property) ? property.initializer : undefined;
    if (!target || !property.name || source.value.kind !== "object")
      throw refusal(property, "assignment", "This pattern cannot be assigned to. Assign to each variable on its own.");
    const key = lowerKey(property.name, scope, lowering);
    const place = lowerPlace(target, scope, lowering);
    place.write({ value: readField(source.value, key, property, lowering), node: source.node });
  }
  return source.value;
}

/** `++` and `--`. */
export function lowerStep(
  node: ts.PrefixUnaryExpression | ts.PostfixUnaryExpression,
  scope: Scope,
  lowering: Lowering,
): Value {
  const symbol = node.operator === ts.SyntaxKind.PlusPlusToken ? "+" : "-";
  const place = lowerPlace(node.operand, scope, lowering);
  const current = expectScalar({ value: place.read(), node }, `The operand of \`${symbol}${symbol}\``);
  const givesOld = ts.isPostfixUnaryExpression(node) && isResultUsed(node);
  const before = givesOld ? lowering.builder.fixExpression(current) : current;
  const one = { value: literal(isBigIntType(before.type) ? 1n : 1), node };
  const after = place.write({ value: applyOperator(symbol, { value: current, node }, one, node, lowering), node });
  return givesOld ? before : after;
}
