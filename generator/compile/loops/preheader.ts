import { cached } from "../../model/collections.js";
import { compare, convert, lengthOf } from "../ir/build.js";
import type { Expression, Label } from "../ir/nodes.js";
import { numberBehindIndex, toExactIndex } from "../ir/numbers.js";
import { mapOperands } from "../ir/walk.js";
import type { Builder, Pending } from "../lower/core/builder.js";
import type { Graph } from "./graph.js";

/** Whether an index is outside so many places. A negative one is, since it is compared without its sign. */
export function isOutside(index: Expression, places: Expression): Expression {
  return compare("ge", convert(index, "u32"), convert(places, "u32"));
}

/** Like `mapOperands`, but an exact index stays one. */
export function mapParts(node: Expression, change: (operand: Expression) => Expression): Expression {
  const number = numberBehindIndex(node);
  return number ? toExactIndex(change(number)) : mapOperands(node, change);
}

/** The code before a vector loop, which computes once each value that the loop does not change. */
export class Preheader {
  private readonly values = new Map<Expression, Expression>();
  private end: Pending;
  private isOpen = false;

  constructor(
    private readonly builder: Builder,
    private readonly graph: Graph,
    /** Where to go if the vector loop cannot run. */
    private readonly exit: Label,
  ) {
    this.end = builder.reserve();
  }

  /** From now on, values are computed at the place that the builder has reached. Every later use must lie after it. */
  advance(): void {
    this.end = this.builder.reserve();
  }

  hoist<T>(work: () => T): T {
    if (this.isOpen) return work();
    this.isOpen = true;
    try {
      const { statements, value } = this.builder.capture(work);
      this.end.push(...statements);
      return value;
    } finally {
      this.isOpen = false;
    }
  }

  /** As it is when the first round starts. The source may never do a read, so one that is out of range is no error. */
  valueOf(expression: Expression): Expression {
    const { builder } = this;
    const node = this.graph.add(expression);
    return cached(this.values, node, () =>
      this.hoist(() => {
        const value = mapParts(node, (operand) => this.valueOf(operand));
        if (value.kind === "read")
          builder.emitWhen(isOutside(value.index, lengthOf(value.array)), { kind: "break", label: this.exit });
        return builder.fixExpression(value, "invariant");
      }),
    );
  }

  /** A condition whose `&&` and `||` still skip their second operands. */
  conditionOf(condition: Expression): Expression {
    if (condition.type !== "bool" || condition.kind === "variable") return this.valueOf(condition);
    return mapOperands(condition, (operand) => this.conditionOf(operand));
  }
}
