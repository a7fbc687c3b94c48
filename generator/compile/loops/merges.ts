import { binary, compare, convert, literal, splitOffset } from "../ir/build.js";
import type { Expression, Loop, Statement, Variable } from "../ir/nodes.js";
import { mapExpressions, mapOperands, nodesOf } from "../ir/walk.js";
import type { Builder } from "../lower/core/builder.js";
import { Graph, readsIn } from "./graph.js";

/** One way through nested `if`s. */
interface Way {
  /** 1 if it is taken, and else 0. */
  readonly isTaken: Expression;
  readonly effects: readonly Statement[];
  /** What it then adds to each counter. */
  readonly steps: ReadonlyMap<Variable, number>;
}

/**
 * A loop that walks two sorted arrays compares an element of each, and steps one counter or the other. On data that
 * it has not seen, no processor can predict which, so this adds the outcomes of the comparisons to the counters, with no branch.
 */
export function withoutBranchedSteps(loop: Loop, builder: Builder): Loop {
  const [test, ...rest] = loop.body;
  const [start, choice] = [rest.slice(0, -1), rest.at(-1)];
  if (!test || choice?.kind !== "if" || !start.every(({ kind }) => kind === "declare" || kind === "check")) return loop;
  const graph = new Graph();
  const definitions = new Map<Variable, Expression>();
  const writtenOut = graph.substituting((variable) => definitions.get(variable));
  const loaded = new Map<Expression, Variable>();
  for (const statement of start) {
    if (statement.kind !== "declare" || !statement.value || statement.variable.mutable) continue;
    const value = writtenOut(statement.value);
    definitions.set(statement.variable, value);
    if (value.kind === "read") loaded.set(value, statement.variable);
  }
  const reusing = (node: Expression): Expression => loaded.get(node) ?? mapOperands(node, reusing);
  const isAtHand = (node: Expression): boolean =>
    nodesOf([reusing(node)]).every(({ kind }) => kind !== "read" && kind !== "call" && kind !== "math");

  const waysOf = (statements: readonly Statement[], isTaken: Expression): readonly Way[] => {
    const last = statements.at(-1);
    const isDefined = (one: Statement): boolean => {
      if (one.kind !== "declare" || !one.value || one.variable.mutable || !isAtHand(writtenOut(one.value)))
        return false;
      definitions.set(one.variable, writtenOut(one.value));
      return true;
    };
    if (last?.kind !== "if" || !statements.slice(0, -1).every(isDefined)) return [wayOf(statements, isTaken)];
    if (!isAtHand(writtenOut(last.condition))) return [wayOf(statements, isTaken)];
    const holds = builder.fixExpression(convert(reusing(writtenOut(last.condition)), "i32"), "holds");
    const also = (truth: Expression): Expression =>
      builder.fixExpression(isTaken.kind === "constant" ? truth : binary("and", isTaken, truth), "isTaken");
    // The ways may use these, and they cannot fail.
    for (const one of statements.slice(0, -1)) builder.emit(mapExpressions(one, (value) => reusing(writtenOut(value))));
    return [...waysOf(last.ifTrue, also(holds)), ...waysOf(last.ifFalse, also(binary("xor", holds, literal(1))))];
  };
  if (readsIn([writtenOut(choice.condition)]).length < 2) return loop;
  const { statements: outcomes, value: ways } = builder.capture(() => waysOf([choice], literal(1)));
  if (ways.filter(({ effects, steps }) => effects.length === 0 && steps.size > 0).length < 2) return loop;
  const effects = ways.flatMap(({ isTaken, effects }): Statement | [] =>
    effects.length > 0
      ? { kind: "if", condition: compare("ne", isTaken, literal(0)), ifTrue: effects, ifFalse: [] }
      : [],
  );
  const steps = Array.from(new Set(ways.flatMap(({ steps }) => [...steps.keys()])), (variable): Statement => {
    const amounts = ways.flatMap(({ isTaken, steps }) =>
      steps.has(variable) ? binary("mul", isTaken, literal(steps.get(variable) ?? 0)) : [],
    );
    return {
      kind: "assign",
      variable,
      value: binary(
        "add",
        variable,
        amounts.reduce((a, b) => binary("add", a, b)),
      ),
    };
  });
  return { ...loop, body: [test, ...start, ...outcomes, ...effects, ...steps] };
}

function wayOf(statements: readonly Statement[], isTaken: Expression): Way {
  const steps = new Map<Variable, number>();
  const effects = [...statements];
  for (let last = effects.at(-1); last?.kind === "assign" && last.variable.type === "i32"; last = effects.at(-1)) {
    const { base, offset } = splitOffset(last.value);
    if (base !== last.variable || steps.has(base)) break;
    steps.set(base, offset);
    effects.pop();
  }
  return { isTaken, effects, steps };
}
