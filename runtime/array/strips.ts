import type { Axes } from "./axes.js";
import { MOST_COLUMNS } from "./declaration.js";
import type { Operand } from "./operands.js";
import { memoryOrder } from "./shapes.js";
import { type Track, trackOf } from "./walk.js";

// Lines that are taken side by side, one in each lane.

/** Along a shorter line, a call for each takes longer than gathering the lines side by side. */
const SHORT_LINE = 64;

/** The axis along which lines are best taken side by side, unless they are better taken one at a time. */
export function axisAcross(axes: Axes, operands: readonly Operand[]): number | undefined {
  const order = memoryOrder(axes.shape, operands).filter((axis) => axes.shape[axis] !== 1);
  return order.find((axis, place) => axes.others.includes(axis) && (place === 0 || axes.lineLength < SHORT_LINE));
}

/** An operand's part in a strip: for each position of the remaining axes, a row for each position along `line`. */
type StripOf = (operand: Operand, line?: readonly number[]) => Track;

/** Some positions of the axis `across`. */
export function stripAt(axes: Axes, across: number, start: number, width: number): StripOf {
  const outer = axes.others.filter((axis) => axis !== across);
  return (operand, line = axes.chosen) => {
    const whole = axes.along(operand, [...outer, ...line, across]);
    const offset = whole.offset + start * (whole.stride.at(-1) ?? 0);
    return trackOf({ ...whole, shape: whole.shape.with(-1, width), offset });
  };
}

/** Cuts the axis `across` into strips. */
export function eachStrip(axes: Axes, across: number, visit: (width: number, stripOf: StripOf) => void): void {
  const [length = 0] = axes.lengthsOf([across]);
  for (let start = 0; start < length; start += MOST_COLUMNS) {
    const width = Math.min(MOST_COLUMNS, length - start);
    visit(width, stripAt(axes, across, start, width));
  }
}
