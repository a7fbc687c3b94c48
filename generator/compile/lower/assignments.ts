import { ts } from "ts-morph";
import { literal } from "../ir/build.js";
import { isBigIntType } from "../ir/types.js";
import { refusal, unwrap } from "../syntax.js";
import { readItem, writeItem } from "./arrays.js";
import { lowerArgument, lowerPair } from "./expressions.js";
import type { Lowering } from "./lowering.js";
import { applyOperator } from "./operators.js";
import type { Scope } from "./scope.js";
import { type Argument, expectScalar, type Value } from "./values.js";
import { assignVariable, readVariable } from "./variables.js";

/** Something that can be assigned to, with its own subexpressions already evaluated. */
interface Place {
  read(): Value;
  /** Gives the value of the assignment expression. */
  write(assigned: Argument, how: "step" | "other"): Value;
}

function lowerPlace(wrapped: ts.Expression, scope: Scope, lowering: Lowering): Place {
  const { builder } = lowering;
  const node = unwrap(wrapped);
  const fixed = (argument: Argument): Argument => ({ ...argument, value: builder.fix(argument.value) });
  if (ts.isIdentifier(node)) {
    return {
      read: () => readVariable(node, scope),
      write: (assigned, how) => assignVariable(node, assigned, how, scope, lowering),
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
  throw refusal(node, "assignment", "Only a variable or an array element can be assigned to.");
}

function isResultUsed(assignment: ts.Node): boolean {
  return !ts.isExpressionStatement(assignment.parent);
}

export function lowerAssignment(node: ts.BinaryExpression, scope: Scope, lowering: Lowering): Value {
  const { builder } = lowering;
  const symbol = node.operatorToken.getText().slice(0, -1);
  const pattern = unwrap(node.left);
  if (ts.isArrayLiteralExpression(pattern))
    return assignAll(pattern, lowerArgument(node.right, scope, lowering), scope, lowering);
  const place = lowerPlace(node.left, scope, lowering);
  if (symbol === "") return place.write(lowerArgument(node.right, scope, lowering), "other");
  const before = place.read();
  const operand = builder.capture(() => lowerArgument(node.right, scope, lowering));
  const left = { value: operand.statements.length > 0 ? builder.fix(before) : before, node: node.left };
  builder.splice(operand);
  const isLoopStep =
    (symbol === "+" || symbol === "-") && (operand.value.value.kind === "constant" || isIncrementor(node));
  return place.write(
    { value: applyOperator(symbol, left, operand.value, node, lowering), node },
    isLoopStep ? "step" : "other",
  );
}

function isIncrementor(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isForStatement(parent)) return parent.incrementor === node;
  return (
    ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.CommaToken && isIncrementor(parent)
  );
}

/** `[a, b] = [b, a]`. */
function assignAll(
  pattern: ts.ArrayLiteralExpression,
  { value, node }: Argument,
  scope: Scope,
  lowering: Lowering,
): Value {
  if (value.kind !== "tuple" || value.items.length < pattern.elements.length) {
    throw refusal(node, "type", `This must be a tuple of ${pattern.elements.length} items or more.`);
  }
  for (const [position, item] of value.items.entries()) {
    const target = pattern.elements[position];
    if (target && !ts.isOmittedExpression(target))
      lowerPlace(target, scope, lowering).write({ value: item, node }, "other");
  }
  return value;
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
  const givesOld = ts.isPostfixUnaryExpression(node) && isResultUsed(node) && !isIncrementor(node);
  const before = givesOld ? lowering.builder.fixExpression(current) : current;
  const one = { value: literal(isBigIntType(before.type) ? 1n : 1), node };
  const after = place.write(
    { value: applyOperator(symbol, { value: before, node }, one, node, lowering), node },
    "step",
  );
  return givesOld ? before : after;
}
