import { present } from "../../model/collections.js";
import { type Guess, Guesses } from "../integers/guesses.js";
import { specialize } from "../integers/specialize.js";
import type { Expression, Loop, LoopOutcome, LoopSource, Statement, Variable } from "../ir/nodes.js";
import { forEachExpression, forEachStatement, mapBodies, someStatement } from "../ir/walk.js";
import type { Builder } from "../lower/core/builder.js";
import { type Environment, settleFunction } from "../lower/core/lowering.js";
import { isStackOverflow } from "../lower/core/refusals.js";
import { NoVectorForm, TOO_LONG } from "../lower/vectorize/packs.js";
import { withoutBranchedSteps } from "./merges.js";
import { vectorize } from "./vectorize.js";

export interface Optimized {
  readonly statements: readonly Statement[];
  readonly loops: readonly LoopOutcome[];
}

/** Makes each loop of a kernel run in lanes if it can, and on integers where its numbers turn out to be those. */
export function optimizeLoops(statements: readonly Statement[], builder: Builder, environment: Environment): Optimized {
  // The vectorizer proves its own accesses, so it asks for primitives that leave their bounds to the caller.
  const optimizer = new Optimizer(builder, { ...environment, purpose: "linkable" });
  return { statements: optimizer.list(statements), loops: optimizer.outcomes };
}

type Known = ReadonlyMap<Variable, Expression>;
type Attempt = { readonly code: readonly Statement[] } & ({ readonly lanes: number } | { readonly reason: string });

class Optimizer {
  readonly outcomes: LoopOutcome[] = [];

  constructor(
    private readonly builder: Builder,
    private readonly environment: Environment,
  ) {}

  list(statements: readonly Statement[]): readonly Statement[] {
    const known = new Map<Variable, Expression>();
    return statements.flatMap((statement) => {
      const source = statement.kind === "loop" ? statement.label.source : undefined;
      const code =
        statement.kind === "loop" && source
          ? this.loop(statement, source, known)
          : mapBodies(statement, (body) => this.list(body));
      if (statement.kind !== "declare") known.clear();
      else if (statement.value?.kind === "constant") known.set(statement.variable, statement.value);
      return code;
    });
  }

  private loop(loop: Loop, source: LoopSource, known: Known): readonly Statement[] {
    const guesses = new Guesses(loop);
    const inner: LoopSource[] = [];
    forEachStatement(loop.body, (one) => one.kind === "loop" && one.label.source && inner.push(one.label.source));
    let reason: string | undefined;
    if (!usesPrimitives(loop)) {
      const attempts: Attempt[] = [];
      const code = this.versions(loop, guesses.list(true), (version) => {
        const attempt = this.attempt(version, source, known);
        attempts.push(attempt);
        return attempt.code;
      });
      const outcome = attempts.find((attempt) => "lanes" in attempt) ?? present(attempts[0], "an attempt");
      if ("lanes" in outcome) {
        this.outcomes.push(...[source, ...inner].map((one) => ({ source: one, lanes: outcome.lanes })));
        return code;
      }
      reason = outcome.reason;
    }
    if (someStatement(loop.body, ({ kind }) => kind === "loop")) {
      const before = this.outcomes.length;
      const body = this.list(loop.body);
      const hasLanesInside = this.outcomes.slice(before).some((outcome) => "lanes" in outcome);
      if (reason)
        this.outcomes.push({
          source,
          reason: hasLanesInside && !source.isRequired ? "leaves the lanes to an inner loop" : reason,
        });
      return [{ ...loop, body }];
    }
    if (reason) this.outcomes.push({ source, reason });
    return this.versions(loop, guesses.list(false), (version) => [withoutBranchedSteps(version, this.builder)]);
  }

  /** A copy for each guess, and then the loop as it is. Once even its indexes are not integers, its speed does not matter. */
  private versions(
    loop: Loop,
    guesses: readonly Guess[],
    compile: (version: Loop) => readonly Statement[],
  ): readonly Statement[] {
    const { builder } = this;
    const finished = builder.label("versions");
    const copies = guesses.flatMap((guess) => {
      const copy = specialize(loop, guess, builder);
      return copy ? { guess, statement: copy.around(compile(copy.loop), finished) } : [];
    });
    const isLastResort = copies.some(({ guess }) => guess.isOfIndexes);
    const rest = isLastResort ? [loop] : compile(loop);
    return copies.length > 0
      ? [{ kind: "block", label: finished, body: [...copies.map(({ statement }) => statement), ...rest] }]
      : rest;
  }

  private attempt(loop: Loop, source: LoopSource, known: Known): Attempt {
    try {
      const { value, statements } = settleFunction(
        this.environment,
        "loop",
        (lowering) => vectorize(loop, source, known, lowering),
        this.builder,
      );
      return { code: statements, lanes: value };
    } catch (thrown) {
      if (isStackOverflow(thrown)) return { code: [loop], reason: TOO_LONG };
      if (!(thrown instanceof NoVectorForm)) throw thrown;
      return { code: [loop], reason: thrown.message };
    }
  }
}

function usesPrimitives({ body }: Loop): boolean {
  let found = false;
  forEachExpression(body, ({ kind }) => {
    found ||= kind === "call";
  });
  return found;
}
