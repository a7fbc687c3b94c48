import { cached } from "../../model/collections.js";
import { allOf, binary, convert, literal, scalarType } from "../ir/build.js";
import type { Expression, Label, Loop, Statement, Variable } from "../ir/nodes.js";
import { toInt32 } from "../ir/numbers.js";
import { rangeOf } from "../ir/ranges.js";
import { rebuild } from "../ir/rebuild.js";
import { forEachStatement, mapBodies, mapExpressions, variablesIn } from "../ir/walk.js";
import { CALLS_PRIMITIVE } from "../lower/vectorize/expressions.js";
import { NoVectorForm } from "../lower/vectorize/packs.js";
import type { Flattener } from "./flatten.js";
import { readsIn } from "./graph.js";
import { codeOf } from "./round.js";
import { type Slide, slideOf } from "./sliding.js";
import { copyOf, type State } from "./state.js";

export const LEAVE_ROUND: Statement = {
  kind: "fail",
  failure: { error: "Error", message: "The round is not run in lanes." },
};

/** Adds an inner loop to a round as it stands, so that each lane runs its own copy of it. */
export function keepWhole(whole: Statement, before: State, flattener: Flattener): State {
  const { graph, builder, steps } = flattener;
  const state = copyOf(before);
  const emit = (statement: Statement): void => void steps.push({ kind: "code", statement });
  const declare = (hint: string, value: Expression): Variable => {
    const variable = builder.variable(hint, value.type, false, rangeOf(value));
    emit({ kind: "declare", variable, value });
    return variable;
  };

  /** The variables that change while it runs. */
  const own = new Set<Variable>();
  const adopt = (original: Variable, mutable = original.mutable): Variable => {
    const variable = builder.variable(original.name, original.type, mutable, original.range);
    own.add(variable);
    state.values.set(original, variable);
    return variable;
  };
  const isShared = (node: Expression): boolean =>
    !graph.mentions(node, flattener.assigned) && !graph.mentions(node, variablesIn(codeOf(flattener), "declare"));
  const slide =
    whole.kind === "loop" ? slideOf(whole, (value) => flattener.evaluate(value, before), isShared) : undefined;
  const declared = variablesIn([whole], "declare");
  const results = [...variablesIn([whole], "assign")].filter((variable) => !declared.has(variable));
  for (const original of results) {
    if (original === slide?.counter) continue;
    const value = state.values.get(original) ?? (flattener.isLocal(original) ? undefined : original);
    emit({ kind: "declare", variable: adopt(original, true), value });
  }

  const isOwn = (node: Expression): boolean => graph.mentions(node, own);
  const evaluate = (expression: Expression): Expression => flattener.evaluate(expression, state, isOwn);
  const computedBefore = new Map<Expression, Expression>();
  /** Computes before the inner loop what does not change in it. An index stays written out, to show how it moves. */
  const hoisted = (node: Expression): Expression =>
    cached(computedBefore, node, () => {
      if (isOwn(node)) return graph.add(rebuild(node, hoisted));
      const isIndex = rangeOf(node) !== undefined && readsIn([node]).length === 0;
      return isIndex || !graph.mentions(node, flattener.assigned) ? node : declare("outer", node);
    });

  const labels = new Set<Label>();
  forEachStatement([whole], (statement) => {
    if (statement.kind === "block" || statement.kind === "loop") labels.add(statement.label);
  });
  const translate = (statement: Statement): Statement | [] => {
    switch (statement.kind) {
      case "declare": {
        const value = statement.value && evaluate(statement.value);
        if (!value || statement.variable.mutable || isOwn(value))
          return { kind: "declare", value: value && hoisted(value), variable: adopt(statement.variable) };
        state.values.set(statement.variable, value);
        return [];
      }
      case "assign": {
        const variable = state.values.get(statement.variable);
        if (variable?.kind !== "variable")
          throw new Error(`Internal error: ${statement.variable.name} was not adopted.`);
        return { kind: "assign", variable, value: hoisted(evaluate(statement.value)) };
      }
      case "check": {
        const start = evaluate(statement.start);
        if (isOwn(start)) return { ...statement, start: hoisted(start) };
        flattener.check(statement, start, state);
        return [];
      }
      case "if":
      case "block":
      case "loop":
        return mapBodies(
          mapExpressions(statement, (test) => hoisted(evaluate(test))),
          (body) => body.flatMap(translate),
        );
      case "break":
        if (labels.has(statement.label)) return statement;
        if (flattener.isInside(statement.label)) throw new NoVectorForm("jumps out of an inner loop");
        return LEAVE_ROUND;
      case "return":
      case "fail":
        return LEAVE_ROUND;
      case "perform":
        throw new NoVectorForm(CALLS_PRIMITIVE);
      default:
        throw new NoVectorForm("has an inner loop that writes to an array");
    }
  };
  const inStep = ({ counter, start, step, isTooLarge, endsAt }: Slide, { label, body }: Loop): Statement => {
    steps.push({ kind: "exit", when: graph.add(allOf(state.path, isTooLarge)) });
    const distance = builder.variable("distance", "i32", true);
    emit({ kind: "declare", variable: distance, value: literal(0) });
    own.add(distance);
    state.values.set(
      counter,
      graph.add(convert(binary("add", toInt32(hoisted(start)), distance), scalarType(counter))),
    );
    const test: Statement = {
      kind: "if",
      condition: endsAt(distance),
      ifTrue: [{ kind: "break", label }],
      ifFalse: [],
    };
    const advance: Statement = { kind: "assign", variable: distance, value: binary("add", distance, literal(step)) };
    return { kind: "loop", label, body: [test, ...body.slice(1, -1).flatMap(translate), advance] };
  };
  const code = slide && whole.kind === "loop" ? [inStep(slide, whole)] : [whole].flatMap(translate);
  const { path } = state;
  for (const statement of path.kind === "constant"
    ? code
    : [{ kind: "if", condition: path, ifTrue: code, ifFalse: [] } as const])
    emit(statement);
  for (const original of results) state.values.set(original, declare(original.name, evaluate(original)));
  return state;
}
