import { allOf, binary, compare, conditional, literal } from "../ir/build.js";
import type { Expression, Statement, Variable } from "../ir/nodes.js";
import { INT32 } from "../ir/ranges.js";
import { someStatement } from "../ir/walk.js";
import type { Lowering } from "../lower/core/lowering.js";
import { Divergence } from "../lower/vectorize/divergence.js";
import { Lanes, type Layout } from "../lower/vectorize/lanes.js";
import { NoVectorForm } from "../lower/vectorize/packs.js";
import type { Primitives } from "../lower/vectorize/primitives.js";
import { accumulatorOf } from "./accumulators.js";
import type { Analysis } from "./analysis.js";
import { emitBlock, statementsOf } from "./block.js";
import { vectorCost } from "./gain.js";
import type { Preheader } from "./preheader.js";
import { Rounds } from "./surroundings.js";

export type Width = Omit<Layout, "loop">;

/** What the vector loops for one loop of the source share. */
export interface Run {
  readonly analysis: Analysis;
  readonly lowering: Lowering;
  readonly primitives: Primitives;
  readonly preheader: Preheader;
  /** How many rounds may run in lanes. */
  readonly rounds: Expression;
  /** How many have. */
  readonly done: Variable;
}

export interface Emitted {
  /** Of one block. */
  readonly cost: number;
  /** How many places in it give up. */
  readonly exits: number;
}

/**
 * Runs blocks of rounds while a whole one is left, or until one gives up. If `canRepeat`, the rest are run as one more block, which overlaps
 * the one before.
 */
export function emitVectorLoop(run: Run, width: Width, canRepeat: Expression): Emitted {
  const { analysis, lowering, primitives, preheader, rounds, done } = run;
  const { builder, environment } = lowering;
  const [chunks, blocks] = [builder.label("chunks"), builder.label("blocks")];
  const loop = new Rounds(analysis, builder, preheader, done, blocks);
  const statements = statementsOf(analysis.steps);
  const divergence = new Divergence(statements, analysis.counters.keys());
  expectNoLateExit(statements, divergence);
  const lanes = new Lanes(builder, environment, primitives, divergence, { ...width, loop });
  const accumulators = analysis.totals.map((total) => ({ total, ...accumulatorOf(total, lanes) }));
  const mostBlocks = Math.min(...accumulators.map((one) => one.mostBlocks));
  const lastStart = builder.compute(binary("sub", rounds, literal(width.count)), "lastStart");
  const moveTo = (value: Expression): void => builder.emit({ kind: "assign", variable: done, value });
  let cost = 0;

  // A wider loop may have left less than a block.
  builder.emitOnly(allOf(canRepeat, compare("gt", done, lastStart), compare("lt", done, rounds)), () =>
    moveTo(lastStart),
  );
  // A chunk is as many blocks as the totals' lanes can take.
  builder.emitLabelled("loop", chunks, () => {
    builder.emitWhen(compare("gt", done, lastStart), { kind: "break", label: chunks });
    const first = builder.compute(done, "first");
    const reach = (mostBlocks - 1) * width.count;
    const last =
      reach > INT32.max
        ? lastStart
        : builder.compute(binary("add", first, binary("min", binary("sub", lastStart, first), literal(reach))), "last");
    const running = accumulators.map((one) => ({
      ...one,
      sums: lanes.declareMutable(one.total.variable.name, one.initial),
    }));
    const prepareTotals = () =>
      running.map(({ prepare, sums }) => {
        const add = prepare();
        return () => lanes.assign(sums, add(sums));
      });
    builder.emitLabelled("loop", blocks, () => {
      builder.emitWhen(compare("gt", done, last), { kind: "break", label: blocks });
      const block = lanes.branch(() => emitBlock(analysis, statements, prepareTotals, loop, lanes));
      cost = vectorCost(block.statements, environment.target);
      builder.splice(block);
      moveTo(binary("add", done, literal(width.count)));
    });
    builder.emitOnly(compare("gt", done, first), () => {
      for (const { total, sums, finish } of running)
        builder.emit({ kind: "assign", variable: total.variable, value: total.join(finish(sums)) });
    });
    if (loop.exits > 0) builder.emitWhen(compare("le", done, last), { kind: "break", label: chunks });
    if (reach <= INT32.max) return;
    builder.emitWhen(conditional(canRepeat, compare("eq", done, rounds), literal(true)), {
      kind: "break",
      label: chunks,
    });
    moveTo(lastStart);
  });
  return { cost, exits: loop.exits };
}

/** A lane whose round the source never reaches may hold values on which an inner loop would run for ever. */
function expectNoLateExit(statements: readonly Statement[], divergence: Divergence): void {
  const isUneven = (one: Statement): boolean => one.kind === "loop" && divergence.isLeftApart(one.label);
  const position = statements.findIndex((statement) => someStatement([statement], isUneven));
  if (position >= 0 && someStatement(statements.slice(position + 1), ({ kind }) => kind === "fail"))
    throw new NoVectorForm(
      "may end after an inner loop whose length depends on the elements; test that first, if you can",
    );
}
