import type { ts } from "ts-morph";
import { cached } from "../../model/collections.js";
import type { Variable } from "../ir/nodes.js";

/** What one pass saw of a variable that it kept in a narrow type. */
interface Evidence {
  readonly declaration: ts.Node;
  readonly occurrence: number;
  /** It was given a value that its type cannot hold. */
  isTooNarrow: boolean;
  /** It was given an integer that may not fit in 32 bits: by a loop's step, or in some other way. */
  overflow: "none" | "step" | "other";
  isIndex: boolean;
  isLoopBounded: boolean;
}

/**
 * Chooses the types of `let` variables. Each starts in the type of its first value, and a function is lowered again
 * with those widened that turned out to need it. A variable stays in 32 bits if every value fits, or if it is an index
 * or a loop counter. So `i` in `a[i++]` is an `i32`, and `total` in `total += a[i]` is an `f64`.
 */
export class StoragePlan {
  private readonly widened = new Map<ts.Node, Set<number>>();
  private readonly occurrences = new Map<ts.Node, number>();
  private readonly evidence = new Map<Variable, Evidence>();

  /** A declaration is met once for each time that its function is inlined, and each is decided on its own. */
  declare(declaration: ts.Node, create: (isWidened: boolean) => Variable): Variable {
    const occurrence = this.occurrences.get(declaration) ?? 0;
    this.occurrences.set(declaration, occurrence + 1);
    const isWidened = this.widened.get(declaration)?.has(occurrence) ?? false;
    const variable = create(isWidened);
    if (!isWidened) {
      const unseen = { isTooNarrow: false, overflow: "none", isIndex: false, isLoopBounded: false } as const;
      this.evidence.set(variable, { declaration, occurrence, ...unseen });
    }
    return variable;
  }

  note(variable: Variable, finding: "isTooNarrow" | "isIndex" | "isLoopBounded"): void {
    const evidence = this.evidence.get(variable);
    if (evidence) evidence[finding] = true;
  }

  noteOverflow(variable: Variable, overflow: "step" | "other"): void {
    const evidence = this.evidence.get(variable);
    if (evidence && evidence.overflow !== "other") evidence.overflow = overflow;
  }

  /** Ends a pass. Returns whether its choices stand. */
  settle(): boolean {
    const wrong = [...this.evidence.values()].filter(
      ({ isTooNarrow, overflow, isIndex, isLoopBounded }) =>
        isTooNarrow || !(overflow === "none" || isIndex || (overflow === "step" && isLoopBounded)),
    );
    for (const { declaration, occurrence } of wrong)
      cached(this.widened, declaration, () => new Set<number>()).add(occurrence);
    this.occurrences.clear();
    this.evidence.clear();
    return wrong.length === 0;
  }
}
