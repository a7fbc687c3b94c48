import { allOf, binary, compare, conditional, convert, literal, unary } from "../ir/build.js";
import { copyLoop } from "../ir/copy.js";
import type { Expression, Label, Loop, LoopSource, Statement, Variable } from "../ir/nodes.js";
import { INT32 } from "../ir/ranges.js";
import type { Builder } from "../lower/core/builder.js";
import type { Lowering } from "../lower/core/lowering.js";
import { NoVectorForm } from "../lower/vectorize/packs.js";
import { Primitives } from "../lower/vectorize/primitives.js";
import { type Analysis, analyze } from "./analysis.js";
import { scalarCost } from "./gain.js";
import { isSafeWithin, overlapOf } from "./overlap.js";
import { canStart, limitsOf } from "./preconditions.js";
import { Preheader } from "./preheader.js";
import { long } from "./trip-count.js";
import { emitVectorLoop, type Run, type Width } from "./vector-loop.js";
import { mostRoundsOf, widthOf } from "./widths.js";

/** Vector code must cost no more than this share of the scalar code's cost. */
const WORTHWHILE = 0.75;
/** A block that costs less is doubled, up to four times its size, so that its latencies and its jump matter less. */
const SMALL_BLOCK = 24;
/** After a block that gives up, so many scalar rounds at most run before the next is tried. */
const LONGEST_DETOUR = 4096;

/**
 * Emits code that runs as many rounds of a loop in lanes as it can, and then the loop itself, which runs the rest: the
 * last few, the one that ends the loop or fails, or all of them if the arrays overlap. Gives the number of lanes.
 * `known` has the constants that variables start with.
 */
export function vectorize(
  loop: Loop,
  source: LoopSource,
  known: ReadonlyMap<Variable, Expression>,
  lowering: Lowering,
): number {
  const { builder, environment } = lowering;
  const analysis = analyze(loop, source.isFast, builder);
  const mostRounds = mostRoundsOf(analysis, known);
  const width = widthOf(analysis, mostRounds, environment);
  const primitives = new Primitives(lowering, source.node, false);
  const emit = (counts: readonly number[]) =>
    builder.capture(() => emitAll({ loop, analysis, primitives, lowering }, width, counts));
  const plain = emit([width.count]);
  const cost = plain.value;
  if (!source.isRequired && cost > WORTHWHILE * width.count * scalarCost(analysis))
    throw new NoVectorForm("would gain nothing in lanes on this target, since too much of it goes lane by lane");
  const widest = width.count * (cost <= SMALL_BLOCK / 2 ? 4 : cost <= SMALL_BLOCK ? 2 : 1);
  const isDoubled = widest > width.count && widest <= mostRounds && isSafeWithin(analysis, widest);
  builder.splice(isDoubled ? emit([widest, width.count]) : plain);
  return width.count;
}

interface Subject extends Pick<Run, "analysis" | "primitives" | "lowering"> {
  readonly loop: Loop;
}

/** With a vector loop for each count, widest first. Gives the cost of a block of the last. */
function emitAll(subject: Subject, width: Width, counts: readonly number[]): number {
  const { loop, analysis, lowering } = subject;
  const { builder } = lowering;
  const [finished, attempts, stopped] = [
    builder.label("finished"),
    builder.label("attempts"),
    builder.label("stopped"),
  ];
  const leaveUnless = (condition: Expression, label: Label): void =>
    builder.emitWhen(unary("not", condition), { kind: "break", label });
  let cost = 0;
  builder.emitLabelled("block", finished, () => {
    // How many scalar rounds the last detour had.
    const detour = builder.declareMutable("detour", literal(0));
    builder.emitLabelled("loop", attempts, () => {
      const preheader = new Preheader(builder, analysis.round.graph, attempts);
      const least = limitsOf(analysis).reduce((a, b) => conditional(compare("lt", a, b), a, b));
      leaveUnless(compare("ge", preheader.valueOf(least), long(width.count)), attempts);
      preheader.advance();
      const rounds = preheader.valueOf(convert(least, "i32"));
      const { isHarmless, canRepeat } = overlapOf(analysis, Math.max(...counts), rounds);
      leaveUnless(preheader.conditionOf(isHarmless), attempts);
      const isReady = allOf(
        analysis.looksBack ? compare("gt", detour, literal(0)) : literal(true),
        preheader.conditionOf(canStart(analysis)),
      );
      const repeats = builder.fixExpression(preheader.conditionOf(canRepeat), "canRepeat");
      const done = builder.declareMutable("done", literal(0));
      let exits = 0;
      builder.emitLabelled("block", stopped, () => {
        leaveUnless(isReady, stopped);
        preheader.advance();
        const run = { ...subject, preheader, rounds, done };
        for (const count of counts)
          ({ cost, exits } = emitVectorLoop(
            run,
            { ...width, count },
            count === width.count ? repeats : literal(false),
          ));
      });
      for (const [variable, step] of analysis.counters)
        builder.emit({ kind: "assign", variable, value: binary("add", variable, binary("mul", done, literal(step))) });
      const isCapped = analysis.totals.some(({ mostRounds }) => mostRounds < INT32.max);
      if (!isCapped)
        leaveUnless(
          mayResume(analysis, exits)
            ? compare("le", done, binary("sub", rounds, literal(width.count)))
            : literal(false),
          attempts,
        );
      if (builder.reachable) emitDetour(loop, { detour, done, finished }, width.count, builder);
    });
    builder.emit(loop);
  });
  return cost;
}

/** Whether vector code may stop, or fail to start, for a reason that some scalar rounds get past. */
function mayResume({ steps, looksBack, changesOthers, hasGuardedAccess }: Analysis, exits: number): boolean {
  const isSearch = exits === 1 && steps.length > 0 && steps.every(({ kind }) => kind === "exit");
  return looksBack || changesOthers !== undefined || hasGuardedAccess || (exits > 0 && !isSearch);
}

/** Runs some rounds in scalar code. Each time that the vector code gets nowhere, there are twice as many. */
function emitDetour(
  loop: Loop,
  { detour, done, finished }: { detour: Variable; done: Variable; finished: Label },
  count: number,
  builder: Builder,
): void {
  const doubled = binary("min", binary("add", detour, detour), literal(LONGEST_DETOUR));
  const length = binary("max", conditional(compare("eq", done, literal(0)), doubled, literal(0)), literal(count));
  builder.emit({ kind: "assign", variable: detour, value: length });
  const left = builder.declareMutable("left", detour);
  const leave = (one: Statement): Statement =>
    one.kind === "break" && one.label === loop.label ? { ...one, label: finished } : one;
  const { label, body } = copyLoop(loop, () => builder.label("detour"), leave);
  builder.emitLabelled("loop", label, () => {
    builder.emitWhen(compare("eq", left, literal(0)), { kind: "break", label });
    builder.emit({ kind: "assign", variable: left, value: binary("sub", left, literal(1)) });
    for (const statement of body) builder.emit(statement);
  });
}
