import type { ts } from "ts-morph";
import { cached } from "../../../model/collections.js";
import type { Label, Variable } from "../../ir/nodes.js";
import { Wishes } from "./wishes.js";

export type Direction = "up" | "down";

/** A way in which a variable moves, or is stopped, in one loop. `either` is a step whose sign is not known. */
export interface Motion {
  readonly loop: Label;
  readonly direction: Direction | "either";
}

/** What one pass saw of a variable that it kept in a narrow type. */
interface Evidence {
  readonly declaration: ts.Node;
  readonly occurrence: number;
  /** It was given a value that its type cannot hold. */
  isTooNarrow: boolean;
  /** It was given an integer that may not fit in 32 bits, other than by a step. */
  mayOverflow: boolean;
  isIndex: boolean;
  readonly steps: Motion[];
  /** The conditions of loops that compare it with a 32-bit bound. */
  readonly bounds: Motion[];
}

/**
 * The decisions that depend on code that comes later. A function is lowered on hopeful guesses, and again with those
 * corrected that turned out wrong.
 *
 * A `let` variable starts in the type of its first value. It stays in 32 bits if every value fits, if it is an index
 * that only arithmetic could take further, or if it is only stepped towards the bound of the loop that steps it. So `i`
 * in `a[i++]` is an `i32`, and `total` in `total += a[i]` is an `f64`.
 */
export class Plan {
  private readonly widened = new Map<ts.Node, Set<number>>();
  private readonly occurrences = new Map<ts.Node, number>();
  private readonly evidence = new Map<Variable, Evidence>();
  /** Loops to unroll, and tuples whose items are variables. */
  private readonly expanded = new Set<ts.Node>();
  private readonly toExpand = new Set<ts.Node>();
  readonly wishes = new Wishes();

  /** A declaration is met once for each time that its function is inlined, and each is decided on its own. */
  declare(declaration: ts.Node, create: (isWidened: boolean) => Variable): Variable {
    const occurrence = this.occurrences.get(declaration) ?? 0;
    this.occurrences.set(declaration, occurrence + 1);
    const isWidened = this.widened.get(declaration)?.has(occurrence) ?? false;
    const variable = create(isWidened);
    if (!isWidened) {
      const unseen = { isTooNarrow: false, mayOverflow: false, isIndex: false };
      this.evidence.set(variable, { declaration, occurrence, steps: [], bounds: [], ...unseen });
    }
    return variable;
  }

  note(variable: Variable, finding: "isTooNarrow" | "mayOverflow" | "isIndex"): void {
    const evidence = this.evidence.get(variable);
    if (evidence) evidence[finding] = true;
  }

  noteMotion(variable: Variable, kind: "steps" | "bounds", motion: Motion): void {
    this.evidence.get(variable)?.[kind].push(motion);
  }

  isExpanded(node: ts.Node): boolean {
    return this.expanded.has(node) || this.wishes.has(node);
  }

  /** Asks for the next pass to expand a loop or a tuple. Returns false if this pass already did. */
  expand(node: ts.Node): boolean {
    if (!this.expanded.has(node)) this.toExpand.add(node);
    return !this.expanded.has(node);
  }

  /** Whether this pass is to be thrown away, along with any fault that it finds. */
  get isOutdated(): boolean {
    return this.toExpand.size > 0 || this.wishes.isWithdrawing;
  }

  /** Ends a pass. Returns whether its guesses stand. */
  settle(): boolean {
    const isOutdated = this.wishes.settle() || this.isOutdated;
    const stands = !isOutdated && Array.from(this.evidence.values()).every(isSound);
    // Expanding changes what the occurrences of a declaration are, so the types are chosen afresh.
    if (isOutdated) this.widened.clear();
    else for (const one of this.evidence.values()) if (!isSound(one)) this.widen(one);
    for (const node of this.toExpand) this.expanded.add(node);
    for (const notes of [this.toExpand, this.occurrences, this.evidence]) notes.clear();
    return stands;
  }

  private widen({ declaration, occurrence }: Evidence): void {
    cached(this.widened, declaration, () => new Set<number>()).add(occurrence);
  }
}

function isSound({ isTooNarrow, mayOverflow, isIndex, steps, bounds }: Evidence): boolean {
  const isBounded = (step: Motion): boolean =>
    bounds.some(({ loop, direction }) => loop === step.loop && ["either", direction].includes(step.direction));
  return !isTooNarrow && (isIndex || (!mayOverflow && steps.every(isBounded)));
}
