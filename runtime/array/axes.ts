import { describe } from "../arrays.js";
import { type Caller, integersOf, type Operand, sizeOf } from "./operands.js";
import { stepOf } from "./shapes.js";
import { type Track, trackOf } from "./walk.js";

/** A shape whose axes are split in two. The elements along the `chosen` ones, at one position of the others, are a line. */
export class Axes {
  readonly chosen: readonly number[];
  readonly others: readonly number[];
  readonly lineLength: number;

  /** Without the option `axis`, all are chosen. */
  constructor(
    caller: Caller,
    readonly shape: readonly number[],
    axis: unknown = [...shape.keys()],
  ) {
    const given = integersOf(typeof axis === "number" ? [axis] : axis);
    if (!given) throw new TypeError(`${caller.name}: \`axis\` must be one or more integers, not ${describe(axis)}.`);
    const all = [...shape.keys()];
    this.chosen = all.filter((one) => given.includes(one) || given.includes(one - shape.length));
    this.others = all.filter((one) => !this.chosen.includes(one));
    this.lineLength = sizeOf(this.lengthsOf(this.chosen));
    if (this.chosen.length < given.length)
      throw new RangeError(
        `${caller.name}: \`axis\` is ${axis}, but must name different axes of the shape [${shape.join(", ")}].`,
      );
  }

  lengthsOf(axes: readonly number[]): number[] {
    return axes.map((axis) => this.shape[axis] ?? 1);
  }

  /** The operand, broadcast, with only these axes. */
  along(operand: Operand, axes: readonly number[]): Operand {
    const stride = axes.map((axis) => stepOf(operand, axis, this.shape.length));
    return { ...operand, kind: "view", shape: this.lengthsOf(axes), stride };
  }

  /** A track that has one line after another. */
  linesOf(operand: Operand): Track {
    return trackOf(this.along(operand, [...this.others, ...this.chosen]));
  }
}
