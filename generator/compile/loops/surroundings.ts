import { binary, lengthOf, literal } from "../ir/build.js";
import type { ArrayRef, Check, Expression, Label, Variable } from "../ir/nodes.js";
import { isWithin, rangeOf } from "../ir/ranges.js";
import type { Builder } from "../lower/core/builder.js";
import type { Active, Lanes, Surroundings } from "../lower/vectorize/lanes.js";
import { anyMaskOf, within } from "../lower/vectorize/masks.js";
import { NoVectorForm, type Pack } from "../lower/vectorize/packs.js";
import { fieldOf, type Stream, WIDEST_RECORD } from "./accesses.js";
import type { Analysis } from "./analysis.js";
import type { Read } from "./graph.js";
import { exactLinearOf, linearOf, strideOf } from "./linear.js";
import { lookUp } from "./lookups.js";
import { startOf } from "./preconditions.js";
import { isOutside, mapParts, type Preheader } from "./preheader.js";
import { load } from "./transfers.js";

/** The counters and the memory of a loop, as some of its rounds see them while they run at once. */
export class Rounds implements Surroundings {
  /** How many places give up. */
  exits = 0;
  /** The constants of inner loops that move evenly from lane to lane. Their scalars hold the first lane's value. */
  private readonly strides = new Map<Expression, number>();
  private readonly streams = new Map<Expression, { readonly stream: Stream; readonly offset: number }>();

  constructor(
    private readonly analysis: Analysis,
    private readonly builder: Builder,
    private readonly preheader: Preheader,
    /** How many rounds came before these. */
    private readonly done: Variable,
    private readonly exit: Label,
  ) {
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
    return this.builder.compute({ ...expression, index: this.indexOf(expression, 0, 1) }, "item");
  }

  counter(variable: Variable, lanes: Lanes): Pack | undefined {
    const { primitives } = lanes;
    const step = this.analysis.counters.get(variable);
    if (step === undefined) return undefined;
    const offsets = this.hoist(() =>
      lanes.fill("i32", (firstLane) =>
        primitives.call("i32", "iotaFrom", literal(Math.imul(firstLane, step)), literal(step)),
      ),
    );
    return primitives.each("add", offsets, primitives.call("i32", "splat", this.scalar(variable)));
  }

  declare(variable: Variable, value: Expression, lanes: Lanes): void {
    const stride = this.strideOf(value, lanes);
    if (stride === undefined) return;
    this.strides.set(variable, stride);
    this.builder.emit({ kind: "declare", variable, value: this.scalar(value) });
  }

  private strideOf(number: Expression, { divergence }: Lanes): number | undefined {
    const ofTerm = (term: Expression): number | undefined =>
      divergence.varies(term) ? (this.strides.get(term) ?? this.analysis.strideOfTerm(term)) : 0;
    const stride = strideOf(number.type === "i32" ? linearOf(number) : exactLinearOf(number), ofTerm);
    const isEven =
      stride !== undefined && Math.abs(stride) <= WIDEST_RECORD && (stride !== 0 || !divergence.varies(number));
    return isEven ? stride : undefined;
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
    const stride = this.strideOf(read.index, lanes);
    if (stride === undefined && this.analysis.hasInnerLoop && !array.values)
      throw new NoVectorForm(
        `has an inner loop, and reads elements of \`${array.sourceName}\` that are not side by side`,
      );
    if (stride === undefined) return lookUp(read, active, this, lanes);
    return load(array, this.indexOf(read, stride, lanes.layout.count), stride, 0, lanes);
  }

  check(check: Check, active: Active, lanes: Lanes): void {
    const { array, start } = check;
    const stride = this.strideOf(start, lanes);
    if (stride !== undefined) {
      if (!this.analysis.isReadNext(check)) this.indexOf({ array, index: start }, stride, lanes.layout.count);
    } else if (!array.values || !isWithin(rangeOf(start), { min: 0, max: array.values.length - 1 })) {
      lanes.giveUpIfAny(within(active, anyMaskOf(isOutside(start, lengthOf(array)), active, lanes), lanes));
    }
  }

  /** The first lane's index, once the records of all the lanes are known to lie inside the array. */
  private indexOf({ array, index }: { array: ArrayRef; index: Expression }, stride: number, count: number): Expression {
    const first = this.builder.compute(this.scalar(index), "index");
    const [lowest, size] = [
      binary("add", first, literal(Math.min(stride, 0) * (count - 1))),
      Math.abs(stride) * count || 1,
    ];
    const places = binary("max", binary("sub", lengthOf(array), literal(size - 1)), literal(0));
    this.giveUpIf(isOutside(lowest, this.preheader.valueOf(places)));
    return first;
  }
}
