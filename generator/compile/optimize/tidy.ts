import { unary } from "../ir/build.js";
import type { Label, Statement, Variable } from "../ir/nodes.js";
import { expressionsOf, forEachNode } from "../ir/walk.js";

/**
 * Removes the scaffolding of lowering: blocks that nothing leaves, jumps to the next statement, and values that nothing
 * uses. It walks backwards, so that every use is seen before the declaration.
 */
export function tidy(statements: readonly Statement[]): readonly Statement[] {
  const usedLabels = new Set<Label>();
  const usedVariables = new Set<Variable>();

  const tidyList = (list: readonly Statement[], exits: readonly Label[]): Statement[] => {
    const reversed: Statement[] = [];
    for (const statement of list.toReversed()) {
      for (const kept of tidyOne(statement, reversed.length === 0 ? exits : []).reverse()) reversed.push(kept);
    }
    return reversed.reverse();
  };

  /** `exits` are the blocks that end where this statement ends. */
  const tidyOne = (statement: Statement, exits: readonly Label[]): Statement[] => {
    switch (statement.kind) {
      case "block": {
        const body = tidyList(statement.body, [...exits, statement.label]);
        return usedLabels.has(statement.label) ? [{ ...statement, body }] : body;
      }
      case "loop":
        return [{ ...statement, body: tidyList(statement.body, []) }];
      case "if": {
        const [ifTrue, ifFalse] = [tidyList(statement.ifTrue, exits), tidyList(statement.ifFalse, exits)];
        if (ifTrue.length > 0) return keep({ ...statement, ifTrue, ifFalse });
        if (ifFalse.length === 0) return [];
        return keep({ kind: "if", condition: unary("not", statement.condition), ifTrue: ifFalse, ifFalse: [] });
      }
      case "break":
        if (exits.includes(statement.label)) return [];
        usedLabels.add(statement.label);
        return [statement];
      case "assign":
        usedVariables.add(statement.variable);
        return keep(statement);
      case "declare": {
        if (usedVariables.has(statement.variable)) return keep(statement);
        const { value } = statement;
        const touchesArray = value?.kind === "call" && value.args.some((arg) => arg.kind === "array");
        return touchesArray ? keep({ kind: "perform", call: value }) : [];
      }
      default:
        return keep(statement);
    }
  };

  const keep = (statement: Statement): Statement[] => {
    for (const expression of expressionsOf(statement)) {
      forEachNode(expression, (node) => {
        if (node.kind === "variable") usedVariables.add(node);
      });
    }
    return [statement];
  };

  return tidyList(statements, []);
}
