import { hasBuiltIns } from "../../load/older-algorithms.js";
import { binary, compare, conditional, convert, literal, unary } from "../ir/build.js";
import { copyLoop } from "../ir/copy.js";
import type { Expression, Label, Loop, LoopSource, Statement, Variable } from "../ir/nodes.js";
import { INT32 } from "../ir/ranges.js";
import type { Builder } from "../lower/core/builder.js";
import type { Lowering } from "../lower/core/lowering.js";
import { NoVectorForm } from "../lower/vectorize/packs.js";
import { Primitives } from "../lower/vectorize/primitives.js";
import { analyze } from "./analysis.js";
import { scalarCost } from "./gain.js";
import { isSafeWithin, overlapOf } from "./overlap.js";
import { canStart, limitsOf } from "./preconditions.js";
import { Preheader } from "./preheader.js";
import { long } from "./trip-count.js";
import { type Emitted, emitVectorLoop, type Run, type Width } from "./vector-loop.js";
import { mostRoundsOf, widthOf } from "./widths.js";

/** Vector code must cost no more than this share of the scalar code's cost. */
const WORTHWHILE = 0.75;
/** Of the tests before a vector loop, and of joining its totals after it. */
const SETUP_COST = 30;
/** A block that costs less is doubled, up to four times its size, so that its latencies and its jump matter less. */
const SMALL_BLOCK = 24;
/** After a block that gives up, so many scalar rounds at most run before the next is tried. */
const LONGEST_DETOUR = 4096;
/** Many searches end within so many rounds, sooner than vector code could start. */
const SCALAR_START = 8;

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
  if (!hasBuiltIns(environment.library.algorithms))
    throw new NoVectorForm("needs the built-in primitives, which the library lacks");
  const analysis = analyze(loop, source.isFast, builder);
  const mostRounds = mostRoundsOf(analysis, known) - (analysis.isSearch ? SCALAR_START : 0);
  const width = widthOf(analysis, mostRounds, environment);
  const primitives = new Primitives(lowering, source.node, false);
  const emit = (counts: readonly number[]) =>
    builder.capture(() => emitAll({ loop, analysis, primitives, lowering }, width, counts));
  const plain = emit([width.count]);
  const cost = plain.value;
  const share = cost / width.count / scalarCost(analysis);
  if (!source.isRequired && share > WORTHWHILE)
    throw new NoVectorForm("would gain nothing in lanes on this target, since too much of it goes lane by lane");
  if (!source.isRequired && share + SETUP_COST / mostRounds / scalarCost(analysis) > WORTHWHILE)
    throw new NoVectorForm("has too few rounds to fill a vector");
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
  const [finished, attempts] = [builder.label("finished"), builder.label("attempts")];
  const { isSearch } = analysis;
  const startsScalar = isSearch || analysis.looksBack;
  const move = (variable: Variable, value: Expression): void => builder.emit({ kind: "assign", variable, value });
  const leave: Statement = { kind: "break", label: attempts };
  let cost = 0;
  builder.emitLabelled("block", finished, () => {
    const detour = builder.declareMutable("detour", literal(startsScalar ? SCALAR_START : 0));
    builder.emitLabelled("loop", attempts, () => {
      const start = builder.reserve();
      const attempt = emitAttempt(subject, width, counts, attempts);
      const { done, rounds, exits } = attempt;
      cost = attempt.cost;
      for (const [variable, step] of analysis.counters)
        move(variable, binary("add", variable, binary("mul", done, literal(step))));
      // Vector code may stop, or fail to start, for a reason that some scalar rounds get past.
      const mayResume = analysis.hasGuardedAccess || exits > Number(isSearch);
      const isCapped = analysis.totals.some(({ mostRounds }) => mostRounds < INT32.max);
      if (startsScalar || mayResume || isCapped)
        start.push(...builder.capture(() => emitDetour(loop, detour, finished, builder)).statements);
      if (!isCapped)
        builder.emitWhen(
          mayResume ? compare("gt", done, binary("sub", rounds, literal(width.count))) : literal(true),
          leave,
        );
      // Each time that the vector code gets nowhere, the detour is twice as long.
      const doubled = binary("min", binary("add", detour, detour), literal(LONGEST_DETOUR));
      move(
        detour,
        binary("max", conditional(compare("eq", done, literal(0)), doubled, literal(0)), literal(width.count)),
      );
    });
    builder.emit(loop);
  });
  return cost;
}

/** Tests what must hold, and runs the vector loops. It goes to `exit` if no later attempt could do better. */
function emitAttempt(
  subject: Subject,
  width: Width,
  counts: readonly number[],
  exit: Label,
): Emitted & Pick<Run, "done" | "rounds"> {
  const { analysis, lowering } = subject;
  const { builder } = lowering;
  const preheader = new Preheader(builder, analysis.round.graph, exit);
  const leaveUnless = (condition: Expression, label: Label): void => {
    builder.emitWhen(unary("not", preheader.conditionOf(condition)), { kind: "break", label });
    preheader.advance();
  };
  const least = limitsOf(analysis).reduce((a, b) => conditional(compare("lt", a, b), a, b));
  // A short loop is told by its own test, before anything else is computed.
  for (const limit of [...analysis.limits.slice(0, 1), least])
    leaveUnless(compare("ge", limit, long(width.count)), exit);
  const rounds = preheader.valueOf(convert(least, "i32"));
  const { isHarmless, canRepeat } = overlapOf(analysis, Math.max(...counts), rounds);
  leaveUnless(isHarmless, exit);
  const repeats = builder.fixExpression(preheader.conditionOf(canRepeat), "canRepeat");
  const [done, skipped] = [builder.declareMutable("done", literal(0)), builder.label("skipped")];
  const run = { ...subject, preheader, rounds, done };
  let emitted: Emitted = { cost: 0, exits: 0 };
  builder.emitLabelled("block", skipped, () => {
    leaveUnless(canStart(analysis), skipped);
    for (const count of counts)
      emitted = emitVectorLoop(run, { ...width, count }, count === width.count ? repeats : literal(false));
  });
  return { ...emitted, done, rounds };
}

/** Runs so many rounds in scalar code. */
function emitDetour(loop: Loop, length: Variable, finished: Label, builder: Builder): void {
  const left = builder.declareMutable("left", length);
  const leave = (one: Statement): Statement =>
    one.kind === "break" && one.label === loop.label ? { ...one, label: finished } : one;
  const { label, body } = copyLoop(loop, () => builder.label("detour"), leave);
  builder.emitLabelled("loop", label, () => {
    builder.emitWhen(compare("eq", left, literal(0)), { kind: "break", label });
    builder.emit({ kind: "assign", variable: left, value: binary("sub", left, literal(1)) });
    for (const statement of body) builder.emit(statement);
  });
}
