import { unary } from "../ir/build.js";
import type { Call, Expression, Label, Statement, Variable } from "../ir/nodes.js";
import { takesArray } from "../ir/usage.js";
import { expressionsOf, forEachNode } from "../ir/walk.js";

/**
 * Removes the scaffolding of lowering: blocks that nothing leaves, jumps to the next statement, and values that nothing
 * uses. It walks backwards, so that every use is seen before the declaration.
 */
export function tidy(statements: readonly Statement[]): readonly Statement[] {
  const usedLabels = new Set<Label>();
  const usedVariables = new Set<Variable>();

  const noteUse = (node: Expression | Call): void => {
    if (node.kind === "variable") usedVariables.add(node);
  };

  /** `exits` are the blocks that end where the list ends. */
  const tidyList = (list: readonly Statement[], exits: readonly Label[]): Statement[] => {
    const reversed: Statement[] = [];
    for (const statement of list.toReversed()) {
      const ownExits = reversed.length === 0 ? exits : [];
      if (statement.kind === "block") {
        const { label } = statement;
        const body = tidyList(statement.body, [...ownExits, label]);
        if (usedLabels.has(label)) reversed.push({ kind: "block", label, body });
        else for (const inner of body.reverse()) reversed.push(inner);
        continue;
      }
      const kept = tidyOne(statement, ownExits);
      if (!kept) continue;
      for (const expression of expressionsOf(kept)) forEachNode(expression, noteUse);
      reversed.push(kept);
    }
    return reversed.reverse();
  };

  const tidyOne = (statement: Statement, exits: readonly Label[]): Statement | undefined => {
    switch (statement.kind) {
      case "loop":
        return { kind: "loop", label: statement.label, body: tidyList(statement.body, []) };
      case "if": {
        const { condition } = statement;
        const [ifTrue, ifFalse] = [tidyList(statement.ifTrue, exits), tidyList(statement.ifFalse, exits)];
        if (ifTrue.length > 0) return { kind: "if", condition, ifTrue, ifFalse };
        if (ifFalse.length === 0) return undefined;
        return { kind: "if", condition: unary("not", condition), ifTrue: ifFalse, ifFalse: [] };
      }
      case "break":
        if (exits.includes(statement.label)) return undefined;
        usedLabels.add(statement.label);
        return statement;
      case "assign":
        usedVariables.add(statement.variable);
        return statement;
      case "declare": {
        if (usedVariables.has(statement.variable)) return statement;
        const { value } = statement;
        return value?.kind === "call" && takesArray(value) ? { kind: "perform", call: value } : undefined;
      }
      default:
        return statement;
    }
  };

  return tidyList(statements, []);
}
