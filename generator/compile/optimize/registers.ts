import { present } from "../../model/collections.js";
import { arraysDeclaredIn } from "../ir/arrays.js";
import { convert, literal, numberOf, scalarType } from "../ir/build.js";
import type { ArrayRef, Expression, Statement, Variable } from "../ir/nodes.js";
import { toElement } from "../ir/numbers.js";
import { rangeOfElement } from "../ir/ranges.js";
import {
  expressionsOf,
  forEachExpression,
  forEachNode,
  forEachStatement,
  mapBodies,
  mapExpressions,
  mapOperands,
} from "../ir/walk.js";

/** A longer array would be spilled to memory anyway. */
const MOST_IN_REGISTERS = 32;

export function mayBeInRegisters({ isLocal, size = Infinity }: ArrayRef): boolean {
  return isLocal === true && size <= MOST_IN_REGISTERS;
}

/** Replaces each short local array that is used only at constant indexes with a variable for each element. */
export function moveToRegisters(
  statements: readonly Statement[],
  name: (hint: string) => string,
): readonly Statement[] {
  const arrays = movableArrays(statements);
  if (arrays.size === 0) return statements;
  const variablesOf = (array: ArrayRef): Variable[] =>
    Array.from({ length: array.size ?? 0 }, (_, position) => ({
      kind: "variable",
      name: name(`${array.name}${position}`),
      type: array.item,
      mutable: true,
      range: rangeOfElement(array.element),
    }));
  const registers = new Map(Array.from(arrays, (array) => [array, variablesOf(array)]));
  const registerAt = (array: ArrayRef, index: Expression): Variable | undefined =>
    registers.get(array)?.[numberOf(index) ?? -1];
  const replace = (node: Expression): Expression =>
    (node.kind === "read" && registerAt(node.array, node.index)) || mapOperands(node, replace);
  const cleared = (variable: Variable) => ({ variable, value: convert(literal(0), scalarType(variable)) });

  const outliving = arraysOutlivingBlocks(statements, arrays);
  const rewrite = (list: readonly Statement[]): Statement[] =>
    list.flatMap((original): Statement | Statement[] => {
      const statement = mapBodies(mapExpressions(original, replace), rewrite);
      if (!("array" in statement) || !arrays.has(statement.array)) return statement;
      const { array } = statement;
      const kind = outliving.has(array) ? "assign" : "declare";
      if (statement.kind === "allocate") return (registers.get(array) ?? []).map((one) => ({ kind, ...cleared(one) }));
      if (statement.kind !== "write") return [];
      const variable = present(registerAt(array, statement.index), "an element");
      return { kind: "assign", variable, value: toElement(statement.value, array.element) };
    });
  const early = [...outliving].flatMap((array) => registers.get(array) ?? []);
  return [...early.map((one): Statement => ({ kind: "declare", ...cleared(one) })), ...rewrite(statements)];
}

function movableArrays(statements: readonly Statement[]): ReadonlySet<ArrayRef> {
  const arrays = new Set([...arraysDeclaredIn(statements)].filter(mayBeInRegisters));
  if (arrays.size === 0) return arrays;
  const noteAccess = (array: ArrayRef, index: Expression, count = 1): void => {
    const known = numberOf(index) ?? -1;
    if (!(known >= 0 && count >= 0 && known + count <= (array.size ?? 0))) arrays.delete(array);
  };
  forEachStatement(statements, (statement) => {
    if (statement.kind === "write") noteAccess(statement.array, statement.index);
    if (statement.kind === "check") noteAccess(statement.array, statement.start, numberOf(statement.count) ?? -1);
    if (statement.kind === "view") arrays.delete(statement.array.base);
  });
  forEachExpression(statements, (node) => {
    if (node.kind === "read") noteAccess(node.array, node.index);
    if (node.kind === "address") arrays.delete(node.array);
    if (node.kind === "call") for (const arg of node.args) if (arg.kind === "array") arrays.delete(arg);
  });
  return arrays;
}

/** Those that are used outside the list of statements that makes them, as when a helper returns one. */
function arraysOutlivingBlocks(statements: readonly Statement[], arrays: ReadonlySet<ArrayRef>): ReadonlySet<ArrayRef> {
  const [inScope, outliving] = [new Set<ArrayRef>(), new Set<ArrayRef>()];
  const noteUse = (array: ArrayRef): void => {
    if (arrays.has(array) && !inScope.has(array)) outliving.add(array);
  };
  const visit = (list: readonly Statement[]): readonly Statement[] => {
    for (const statement of list) {
      if (statement.kind === "allocate") inScope.add(statement.array);
      if (statement.kind === "write") noteUse(statement.array);
      for (const one of expressionsOf(statement))
        forEachNode(one, (node) => node.kind === "read" && noteUse(node.array));
      mapBodies(statement, visit);
    }
    for (const statement of list) if (statement.kind === "allocate") inScope.delete(statement.array);
    return list;
  };
  visit(statements);
  return outliving;
}
