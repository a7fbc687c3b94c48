import { describe } from "../arrays.js";
import { ARRAY_CONSTRUCTORS, type ElementType, holdsBigInt, isFloat, type TypedArray } from "../element-types.js";
import { Axes } from "./axes.js";
import { MOST_COLUMNS, MOST_OPERANDS } from "./declaration.js";
import type { Dispatcher } from "./function.js";
import { type ArrayKernel, LONGEST_CALL } from "./kernel.js";
import { type Operand, type Options, sizeOf } from "./operands.js";
import { Pass } from "./pass.js";
import { asType } from "./promotion.js";
import { destinationFor, newView } from "./results.js";
import { commonShape } from "./shapes.js";
import { MASK_SLOT, SPARE_SLOT } from "./stage.js";
import { axisAcross, stripAt } from "./strips.js";
import { threads } from "./team.js";
import { trackOf } from "./walk.js";

/** A call of a function that gives one value, with its arguments checked. */
export interface Call {
  readonly dispatcher: Dispatcher;
  readonly args: readonly unknown[];
  readonly options: Options;
  readonly type: ElementType;
  readonly operands: readonly Operand[];
  readonly where: Operand | undefined;
  /** The `element` arguments, unless no element can equal them. */
  readonly elements: readonly unknown[] | undefined;
  finish(value: unknown, count: number): unknown;
}

/** A scattered line that is longer than this is not gathered whole. */
export const LONG_LINE = 4096;

/** A `columns` kernel gives the same bits for any blocks, as long as their rows come in multiples of this. */
const ROWS = 16;
/** A mask is followed by so many bytes, since it is read a whole vector at a time. */
export const MASK_MARGIN = 256;

/** Lines that are taken side by side, one in each lane. */
export interface Columns {
  readonly kernel: ArrayKernel;
  /** The axis along which they lie side by side. */
  readonly across: number;
  /** As the kernel reads them. */
  readonly operands: readonly Operand[];
  /** The kernel takes a mask, and rows with gaps between them. One from an older module does not. */
  readonly takesMask: boolean;
}

/**
 * A view with the value of each line. `out` is written last, so it may overlap anything. With `redoesNaN`, a line for
 * which a `columns` kernel gives that is reduced again on its own.
 */
export function reduceAxes(call: Call, resultType: ElementType, redoesNaN: boolean): unknown {
  const { dispatcher, operands, where, options } = call;
  const { keepDims = false } = options;
  if (typeof keepDims !== "boolean")
    throw new TypeError(`${dispatcher.name}: \`keepDims\` must be a boolean, not ${describe(keepDims)}.`);
  const all = where ? [...operands, where] : operands;
  const axes = new Axes(dispatcher, commonShape(dispatcher, all), options.axis);
  const kept = axes.shape.map((length, axis) => (axes.others.includes(axis) ? length : 1));
  const [out, returned] = destinationFor(
    dispatcher,
    options.out,
    resultType,
    keepDims ? kept : axes.lengthsOf(axes.others),
  );
  if (sizeOf(kept) > 0) {
    const values = newView(resultType, kept);
    const columns = columnsOf(call, axes);
    const isDone = threads.team?.reduceAxes(call, axes, values, columns);
    if (columns && !isDone) byColumns(call, axes, values, columns);
    if (columns ? redoesNaN : !isDone) byLines(call, axes, all, values, Boolean(columns));
    trackOf(out).write(0, values.data);
  }
  return returned;
}

/** Each line is given to the function itself: where it lies if it can be, else gathered or, if it is long, as a view. */
function byLines(
  { dispatcher, args, options, where }: Call,
  axes: Axes,
  all: readonly Operand[],
  { data }: Operand,
  isOnlyForNaN: boolean,
): void {
  const length = axes.lineLength;
  // Beside a view, an array must have the same axes.
  const shaped = (data: TypedArray): unknown =>
    length > LONG_LINE && axes.chosen.length > 1 ? { data, shape: axes.lengthsOf(axes.chosen) } : data;
  const readers = all.map((operand, position): ((start: number) => unknown) => {
    if (operand.kind === "scalar") return () => args[position];
    const track = axes.linesOf(operand);
    if (track.isFlat && length > 0) return (start) => shaped(track.window(start, length));
    if (length > LONG_LINE && !operand.recode)
      return (start) => ({ ...axes.along(operand, axes.chosen), offset: track.indexOf(start) });
    const line = new ARRAY_CONSTRUCTORS[operand.type](length);
    return (start) => shaped(length > 0 ? track.read(start, line) : line);
  });
  const readMask = where && readers.pop();
  const { ddof } = options;
  const given = [...args, ddof === undefined ? undefined : { ddof }];
  for (let i = 0; i < data.length; i++) {
    if (isOnlyForNaN && !Number.isNaN(data[i])) continue;
    for (let position = 0; position < readers.length; position++) given[position] = readers[position]?.(i * length);
    if (readMask) given[args.length] = { where: readMask(i * length), ddof };
    const value = dispatcher.exported(...given);
    data[i] = typeof value === "bigint" ? value : Number(value);
  }
}

function columnsOf({ dispatcher, type, operands, where, elements }: Call, axes: Axes): Columns | undefined {
  const across = axisAcross(axes, operands);
  if (across === undefined || !elements || axes.lineLength === 0) return undefined;
  const laneType = dispatcher.find("columns", type) || isFloat(type) || holdsBigInt(type) ? type : "f64";
  const kernel = dispatcher.find("columns", laneType);
  const takesMask = kernel?.params.length === operands.length + 2;
  if (!kernel || (where && !takesMask)) return undefined;
  return { kernel, across, operands: operands.map((operand) => asType(operand, laneType)), takesMask };
}

function byColumns(call: Call, axes: Axes, result: Operand, { kernel, across, operands, takesMask }: Columns): void {
  const { where, elements = [] } = call;
  const length = axes.lineLength;
  // A block of each operand has so many slots, which hold `ROWS` rows of the widest strip in any type.
  const span = Math.min(4, Math.floor(MOST_OPERANDS / operands.length));
  const widest = (span * MOST_COLUMNS) / 4;
  const breadth = axes.shape[across] ?? 1;
  const wholes = operands.map((operand) => stripAt(axes, across, 0, breadth)(operand));
  const pass = new Pass([kernel], wholes);
  const { stage } = pass;
  const state = stage.slot(SPARE_SLOT, kernel.lead.type, 4 * MOST_COLUMNS);
  const rowsInPlace = takesMask && pass.longestBlock === LONGEST_CALL ? Math.floor(LONGEST_CALL / ROWS / breadth) : 0;
  for (let left = 0; left < breadth; left += widest) {
    const width = Math.min(widest, breadth - left);
    const stripOf = stripAt(axes, across, left, width);
    const [tracks, mask] = [operands.map((operand) => stripOf(operand)), where && stripOf(where)];
    const target = stripOf(asType(result, kernel.lead.type), []);
    const most = ROWS * ((!mask && rowsInPlace) || Math.floor(widest / width));
    for (let outer = 0; outer < result.data.length / breadth; outer++) {
      for (let row = 0; row < length; row += most) {
        const [top, height] = [outer * length + row, Math.min(most, length - row)];
        const blocks = rowsInPlace
          ? wholes.map((track) => track.window(top * breadth + left, (height - 1) * breadth + width))
          : tracks.map((track, slot) => pass.read(track, slot * span, top * width, height * width));
        mask?.read(top * width, stage.slot(MASK_SLOT, "u8", height * width));
        if (takesMask) blocks.push(stage.slot(MASK_SLOT, "u8", mask ? height * width + MASK_MARGIN : 0));
        kernel.call(stage, [state, ...blocks], ...elements, width, height, row, length, rowsInPlace ? breadth : width);
      }
      target.write(outer * width, resultsIn(state, call, width, length));
    }
  }
}

/** What the state holds after the last block of some lines of that length, as the function gives it. */
export function resultsIn(
  state: TypedArray,
  { dispatcher, where, finish }: Call,
  width: number,
  length: number,
): TypedArray {
  if (dispatcher.plan.finish)
    for (let i = 0; i < width; i++)
      state[i] = Number(finish(state[i], where ? Number(state[3 * MOST_COLUMNS + i]) : length));
  return state.subarray(0, width);
}
