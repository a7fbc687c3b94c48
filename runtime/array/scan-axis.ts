import { describe } from "../arrays.js";
import type { ElementType, TypedArray } from "../element-types.js";
import { Axes } from "./axes.js";
import type { Dispatcher } from "./function.js";
import type { ArrayKernel } from "./kernel.js";
import { type Operand, type Options, sizeOf } from "./operands.js";
import { apartFrom } from "./overlap.js";
import { Pass } from "./pass.js";
import { destinationFor } from "./results.js";
import { SPARE_SLOT } from "./stage.js";
import { axisAcross, eachStrip } from "./strips.js";
import type { Track } from "./walk.js";

/** A scan of each line along one axis, as a view of the input's shape. */
export function scanAxis(dispatcher: Dispatcher, given: Operand, type: ElementType, options: Options): unknown {
  if (typeof options.axis !== "number")
    throw new TypeError(`${dispatcher.name}: \`axis\` must be an integer, not ${describe(options.axis)}.`);
  const axes = new Axes(dispatcher, given.shape, options.axis);
  const [out, result] = destinationFor(dispatcher, options.out, type, given.shape);
  const size = sizeOf(given.shape);
  if (size === 0) return result;
  const input = apartFrom(out, given, true);
  const length = axes.lineLength;
  const across = axisAcross(axes, [input]);
  const columns = across === undefined ? undefined : dispatcher.find("columns", type);
  if (across === undefined || !columns) {
    byLines(dispatcher.kernel("main", input.type, input.name), axes.linesOf(out), axes.linesOf(input), length, size);
    return result;
  }
  eachStrip(axes, across, (width, stripOf) => {
    const [target, source] = [stripOf(out), stripOf(input)];
    const pass = new Pass([columns], [source, target]);
    const carried = pass.stage.slot(SPARE_SLOT, columns.spec.arrays[2] ?? type, width);
    const zeros = new Uint8Array(carried.buffer, carried.byteOffset, carried.byteLength);
    const most = Math.max(pass.longestBlock, pass.slotLength);
    const total = (size / (axes.shape[across] ?? 1)) * width;
    eachBlock(pass, target, source, length * width, total, most - (most % width), (arrays, isFirst) => {
      if (isFirst) zeros.fill(0);
      columns.call(pass.stage, [...arrays, carried]);
    });
  });
  return result;
}

function byLines(kernel: ArrayKernel, target: Track, source: Track, length: number, size: number): void {
  const pass = new Pass([kernel], [source, target]);
  let carried: unknown;
  eachBlock(pass, target, source, length, size, pass.longestBlock, (arrays, isFirst) => {
    carried = kernel.call(pass.stage, arrays, isFirst ? kernel.lead.zero : carried);
  });
}

/** Has `fill` make the target from the source, in blocks that never cross a multiple of `period`. */
function eachBlock(
  pass: Pass,
  target: Track,
  source: Track,
  period: number,
  size: number,
  most: number,
  fill: (arrays: readonly TypedArray[], isFirst: boolean) => void,
): void {
  for (let start = 0, count = 0; start < size; start += count) {
    count = Math.min(most, period - (start % period));
    const isInPlace = pass.isInPlace(target, count);
    const block = isInPlace ? target.window(start, count) : pass.stage.slot(0, target.type, count);
    fill([block, pass.read(source, 1, start, count)], start % period === 0);
    if (!isInPlace) target.write(start, block);
  }
}
