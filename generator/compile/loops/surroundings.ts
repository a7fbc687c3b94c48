import { present } from "../../model/collections.js";
import type { ElementType } from "../../model/element-types.js";
import { anyOf, binary, lengthOf, literal } from "../ir/build.js";
import type { ArrayRef, Check, Expression, Label, Variable } from "../ir/nodes.js";
import { isWithin, rangeOf } from "../ir/ranges.js";
import type { Builder } from "../lower/core/builder.js";
import type { Active, Lanes, Surroundings } from "../lower/vectorize/lanes.js";
import { anyMaskOf, within } from "../lower/vectorize/masks.js";
import { NoVectorForm, type Pack } from "../lower/vectorize/packs.js";
import { fieldOf, type Stream } from "./accesses.js";
import type { Analysis } from "./analysis.js";
import type { Read } from "./graph.js";
import { lookUp } from "./lookups.js";
import { type Motion, Motions } from "./motions.js";
import { startOf } from "./preconditions.js";
import { isOutside, mapParts, type Preheader } from "./preheader.js";
import { readAt } from "./round.js";
import { elementInLanes, load } from "./transfers.js";

const STILL: Motion = { stride: 0, isHeld: literal(false) };

/** The counters and the memory of a loop, as some of its rounds see them while they run at once. */
export class Rounds implements Surroundings {
  /** How many places give up. */
  exits = 0;
  private readonly motions: Motions;
  private readonly streams = new Map<Expression, { readonly stream: Stream; readonly offset: number }>();

  constructor(
    private readonly analysis: Analysis,
    private readonly builder: Builder,
    private readonly preheader: Preheader,
    /** How many rounds came before these. */
    private readonly done: Variable,
    private readonly exit: Label,
  ) {
    this.motions = new Motions(analysis);
    for (const stream of analysis.streams)
      for (const { read, offset } of stream.reads) this.streams.set(read, { stream, offset });
  }

  isInvariant(expression: Expression): boolean {
    return this.analysis.isInvariant(expression);
  }

  hoist<T>(work: () => T): T {
    return this.preheader.hoist(work);
  }

  giveUpIf(condition: Expression): void {
    this.exits++;
    this.builder.emitWhen(condition, { kind: "break", label: this.exit });
  }

  private stepped(first: Expression, stride: number): Expression {
    return binary("add", this.preheader.valueOf(first), binary("mul", this.done, literal(stride)));
  }

  scalar(expression: Expression): Expression {
    if (this.isInvariant(expression)) return this.preheader.valueOf(expression);
    if (expression.kind === "variable") {
      const step = this.analysis.counters.get(expression);
      return step === undefined ? expression : this.stepped(expression, step);
    }
    if (expression.kind !== "read") return mapParts(expression, (operand) => this.scalar(operand));
    return this.builder.compute({ ...expression, index: this.indexOf(expression, STILL, 1) }, "item");
  }

  counter(variable: Variable, element: ElementType, lanes: Lanes): Pack | undefined {
    const { primitives } = lanes;
    const step = this.analysis.counters.get(variable);
    if (step === undefined) return undefined;
    const offsets = this.hoist(() =>
      lanes.fill(element, (firstLane) =>
        primitives.call(element, "iotaFrom", literal(Math.imul(firstLane, step)), literal(step)),
      ),
    );
    return primitives.each("add", offsets, primitives.call(element, "splat", this.scalar(variable)));
  }

  declare(variable: Variable, value: Expression, lanes: Lanes): void {
    this.motions.declare(variable, value, lanes);
  }

  /** Where the first lane's record of a stream begins. */
  recordOf(stream: Stream, offset: number): Expression {
    return binary("add", this.stepped(startOf(stream), stream.stride), literal(fieldOf(stream, offset).start));
  }

  read(read: Read, active: Active, lanes: Lanes): Pack {
    const { array } = read;
    const known = this.streams.get(this.analysis.round.graph.add(read));
    if (known) {
      const { stream, offset } = known;
      return load(array, this.recordOf(stream, offset), stream.stride, fieldOf(stream, offset).field, lanes);
    }
    const motion = this.motions.of(read.index, lanes);
    if (!motion && this.analysis.hasInnerLoop && !array.values)
      throw new NoVectorForm(
        `has an inner loop, and reads elements of \`${array.sourceName}\` that are not side by side`,
      );
    if (!motion) return lookUp(read, active, this, lanes);
    const index = this.checkedIndexOf(read, motion, lanes);
    if (motion.stride !== 0) return load(array, index, motion.stride, 0, lanes);
    // The lanes' indexes are made in different ways, but come to the same.
    const element = elementInLanes(array, lanes);
    const part = lanes.primitives.call(element, "splat", this.builder.compute({ ...read, index }, "item"));
    return lanes.fill(element, () => part);
  }

  check(check: Check, active: Active, lanes: Lanes): void {
    const { array, start } = check;
    const motion = this.motions.of(start, lanes);
    if (motion) {
      if (!this.analysis.isReadNext(check)) this.checkedIndexOf(readAt(check, start), motion, lanes);
    } else if (!array.values || !isWithin(rangeOf(start), { min: 0, max: array.values.length - 1 })) {
      lanes.giveUpIfAny(within(active, anyMaskOf(isOutside(start, lengthOf(array)), active, lanes), lanes));
    }
  }

  private checkedIndexOf(read: Read, motion: Motion, lanes: Lanes): Expression {
    const compute = (): Pack => [this.indexOf(read, motion, lanes.layout.count)];
    return present(lanes.once(this.analysis.round.graph.add(read), "index", undefined, compute)[0], "an index");
  }

  /** The first lane's index, once the records of all the lanes are known to lie inside the array. */
  private indexOf(
    { array, index }: { array: ArrayRef; index: Expression },
    { stride, isHeld }: Motion,
    count: number,
  ): Expression {
    const first = this.builder.compute(this.scalar(index), "index");
    const [lowest, size] = [
      binary("add", first, literal(Math.min(stride, 0) * (count - 1))),
      Math.abs(stride) * count || 1,
    ];
    const places = binary("max", binary("sub", lengthOf(array), literal(size - 1)), literal(0));
    this.giveUpIf(anyOf(isHeld, isOutside(lowest, this.preheader.valueOf(places))));
    return first;
  }
}
