import { describe } from "../arrays.js";
import { MOST_COLUMNS } from "./declaration.js";
import { type Caller, integersOf, type Operand } from "./operands.js";
import { memoryOrder, stepOf } from "./shapes.js";
import { type Track, trackOf } from "./walk.js";

/** Along a shorter line, a call for each takes longer than gathering the lines side by side. */
const SHORT_LINE = 64;

/** A shape whose axes are split in two. The elements along the `chosen` ones, at one position of the others, are a line. */
export class Axes {
  readonly chosen: readonly number[];
  readonly others: readonly number[];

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

  /** The axis along which lines are best taken side by side, unless they are better taken one at a time. */
  across(operands: readonly Operand[], lineLength: number): number | undefined {
    const order = memoryOrder(this.shape, operands).filter((axis) => this.shape[axis] !== 1);
    return order.find((axis, place) => this.others.includes(axis) && (place === 0 || lineLength < SHORT_LINE));
  }

  /**
   * Cuts the axis `across` into strips. `stripOf` gives the track of an operand's part in one: for each position of the
   * remaining axes, a row of `width` elements for each position in a line.
   */
  eachStrip(
    across: number,
    visit: (width: number, stripOf: (operand: Operand, line?: readonly number[]) => Track) => void,
  ): void {
    const [length = 0] = this.lengthsOf([across]);
    const outer = this.others.filter((axis) => axis !== across);
    for (let start = 0; start < length; start += MOST_COLUMNS) {
      const width = Math.min(MOST_COLUMNS, length - start);
      visit(width, (operand, line = this.chosen) => {
        const whole = this.along(operand, [...outer, ...line, across]);
        const offset = whole.offset + start * (whole.stride.at(-1) ?? 0);
        return trackOf({ ...whole, shape: [...whole.shape.slice(0, -1), width], offset });
      });
    }
  }
}
