import { present } from "../../model/collections.js";
import type { ElementType } from "../../model/element-types.js";
import { anyOf, binary, convert, literal, scalarType } from "../ir/build.js";
import type { Expression, Statement, Variable } from "../ir/nodes.js";
import { toFloat, toInt32 } from "../ir/numbers.js";
import { isFloatType } from "../ir/types.js";
import { elementOfValue, valuesOf } from "../lower/vectorize/expressions.js";
import type { Lanes } from "../lower/vectorize/lanes.js";
import { anyMaskOf, maskOf } from "../lower/vectorize/masks.js";
import { MaskedFlow } from "../lower/vectorize/statements.js";
import type { Analysis } from "./analysis.js";
import { LEAVE_ROUND } from "./inner-loops.js";
import type { Step } from "./round.js";
import { type Commit, prepareAppend, prepareStream } from "./stores.js";
import type { Rounds } from "./surroundings.js";

/** The steps of a round as statements. Exits that follow each other share one test. */
export function statementsOf(steps: readonly Step[]): readonly Statement[] {
  const joined: Step[] = [];
  for (const step of steps) {
    const last = joined.at(-1);
    if (step.kind === "exit" && last?.kind === "exit")
      joined[joined.length - 1] = { ...last, when: anyOf(last.when, step.when) };
    else joined.push(step);
  }
  return joined.map((step): Statement => {
    if (step.kind === "code") return step.statement;
    const action = step.kind === "exit" ? LEAVE_ROUND : step.check;
    return step.when.kind === "constant" && step.when.value
      ? action
      : { kind: "if", condition: step.when, ifTrue: [action], ifFalse: [] };
  });
}

/** Emits one block: as many rounds as there are lanes. They change nothing until all of them are sure to finish. */
export function emitBlock(
  analysis: Analysis,
  statements: readonly Statement[],
  prepareTotals: () => readonly Commit[],
  rounds: Rounds,
  lanes: Lanes,
): void {
  const { streams, appends, cursors, latest } = analysis;
  const assigning =
    (variable: Variable, value: Expression): Commit =>
    () =>
      lanes.builder.emit({ kind: "assign", variable, value });
  new MaskedFlow(lanes).list(statements, undefined);
  const commits = [
    ...streams.filter(({ stores }) => stores.length > 0).map((stream) => prepareStream(stream, rounds, lanes)),
    ...appends.map((append) => prepareAppend(append, rounds, lanes)),
    ...prepareTotals(),
    ...Array.from(cursors, ([cursor, when]) =>
      assigning(
        cursor,
        countedOn(cursor, when, appends.find((one) => one.cursor === cursor)?.store.array.element, lanes),
      ),
    ),
    ...Array.from(latest, ([variable, value]) => assigning(variable, lastOf(value, lanes))),
  ];
  for (const commit of commits) commit();
}

function countedOn(cursor: Variable, when: Expression, element: ElementType | undefined, lanes: Lanes): Expression {
  const mask = element ? maskOf(when, element, undefined, lanes) : anyMaskOf(when, undefined, lanes);
  return lanes.primitives.each("count", mask).reduce((sum, count) => binary("add", sum, count), cursor);
}

/** The value in the last lane. */
function lastOf(value: Expression, lanes: Lanes): Expression {
  if (!lanes.divergence.varies(value)) return lanes.builder.fixExpression(lanes.scalar(value));
  const element = elementOfValue(value, lanes);
  const part = present(valuesOf(value, element, undefined, lanes).at(-1), "a part");
  const item = lanes.primitives.call(
    element,
    value.type === "bool" ? "testBit" : "extract",
    part,
    literal(lanes.lanesOf(element) - 1),
  );
  return value.type === "bool"
    ? item
    : convert(isFloatType(value.type) ? toFloat(item) : toInt32(item), scalarType(value));
}
