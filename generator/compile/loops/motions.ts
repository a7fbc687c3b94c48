import { anyOf, literal } from "../ir/build.js";
import type { Expression, Variable } from "../ir/nodes.js";
import { arithmetic, compareNumbers } from "../ir/numbers.js";
import { rangeOf } from "../ir/ranges.js";
import type { Lanes } from "../lower/vectorize/lanes.js";
import { WIDEST_RECORD } from "./accesses.js";
import type { Analysis } from "./analysis.js";
import { exactLinearOf, linearOf, strideOf } from "./linear.js";
import { plain } from "./totals.js";

/** How a number differs from each lane to the next, when that is the same for all. */
export interface Motion {
  readonly stride: number;
  /** Whether it does not after all, because `Math.min` or `Math.max` holds some of the lanes at an edge. */
  readonly isHeld: Expression;
}

/** Finds which of the indexes that no stream covers, as in an inner loop, can be loaded side by side. */
export class Motions {
  /** The constants of inner loops that move evenly. Their scalars hold the first lane's value. */
  private readonly known = new Map<Expression, Motion>();

  constructor(private readonly analysis: Analysis) {}

  declare(variable: Variable, value: Expression, lanes: Lanes): void {
    const motion = this.of(value, lanes);
    if (!motion) return;
    this.known.set(variable, { ...motion, isHeld: lanes.builder.fixExpression(motion.isHeld, "isHeld") });
    lanes.builder.emit({ kind: "declare", variable, value: lanes.scalar(value) });
  }

  of(number: Expression, lanes: Lanes): Motion | undefined {
    const { divergence, layout } = lanes;
    const held: Expression[] = [];
    const ofNumber = (value: Expression): number | undefined => strideOf(exactLinearOf(value), ofTerm);
    const ofTerm = (term: Expression): number | undefined => {
      if (!divergence.varies(term)) return 0;
      const known = this.known.get(term);
      if (known) held.push(known.isHeld);
      if (plain(term) !== term) return ofNumber(plain(term));
      if (term.kind !== "binary" || (term.operator !== "min" && term.operator !== "max"))
        return known?.stride ?? this.analysis.strideOfTerm(term);
      const [moving, edge] = divergence.varies(term.left) ? [term.left, term.right] : [term.right, term.left];
      const stride = divergence.varies(edge) || !rangeOf(term) ? undefined : ofNumber(moving);
      if (stride === undefined) return undefined;
      const isFloor = term.operator === "max";
      const reach = (isFloor ? Math.min : Math.max)(0, stride * (layout.count - 1));
      held.push(
        compareNumbers(
          isFloor ? "lt" : "gt",
          arithmetic("add", lanes.scalar(moving), literal(reach)),
          lanes.scalar(edge),
        ),
      );
      return stride;
    };
    const stride = rangeOf(number)
      ? strideOf(number.type === "i32" ? linearOf(number) : exactLinearOf(number), ofTerm)
      : undefined;
    const isEven = stride !== undefined && Math.abs(stride) <= WIDEST_RECORD;
    return isEven ? { stride, isHeld: anyOf(...held) } : undefined;
  }
}
