import { describe } from "../arrays.js";
import { ARRAY_CONSTRUCTORS, type ElementType, holdsBigInt, isFloat } from "../element-types.js";
import { Axes } from "./axes.js";
import { MOST_COLUMNS } from "./declaration.js";
import type { Dispatcher } from "./function.js";
import { type Operand, type Options, sizeOf } from "./operands.js";
import { Pass } from "./pass.js";
import { asType } from "./promotion.js";
import { destinationFor, newView } from "./results.js";
import { commonShape } from "./shapes.js";
import { SPARE_SLOT } from "./stage.js";
import { axisAcross, eachStrip } from "./strips.js";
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
const LONG_LINE = 4096;

/** A view with the value of each line. `out` is written last, so it may overlap anything. */
export function reduceAxes(call: Call, resultType: ElementType, sideBySide?: typeof byColumns): unknown {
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
    if (!sideBySide?.(call, axes, values)) byLines(call, axes, all, values);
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
): void {
  const length = axes.lineLength;
  const readers = all.map((operand, position): ((start: number) => unknown) => {
    if (operand.kind === "scalar") return () => args[position];
    const track = axes.linesOf(operand);
    if (track.isFlat && length > 0) return (start) => track.window(start, length);
    if (length > LONG_LINE && !operand.recode)
      return (start) => ({ ...axes.along(operand, axes.chosen), offset: track.indexOf(start) });
    const line = new ARRAY_CONSTRUCTORS[operand.type](length);
    return (start) => (length > 0 ? track.read(start, line) : line);
  });
  const readMask = where && readers.pop();
  const { ddof } = options;
  const given = [...args, ddof === undefined ? undefined : { ddof }];
  for (let i = 0; i < data.length; i++) {
    for (let position = 0; position < readers.length; position++) given[position] = readers[position]?.(i * length);
    if (readMask) given[args.length] = { where: readMask(i * length), ddof };
    const value = dispatcher.exported(...given);
    data[i] = typeof value === "bigint" ? value : Number(value);
  }
}

/** Lines side by side, one in each lane. Gives false if that does not suit the call. */
export function byColumns(
  { dispatcher, type, operands, where, elements, finish }: Call,
  axes: Axes,
  result: Operand,
): boolean {
  const length = axes.lineLength;
  const across = axisAcross(axes, operands);
  if (across === undefined || where || !elements || length === 0 || holdsBigInt(type)) return false;
  const laneType = isFloat(type) ? type : "f64";
  const kernel = dispatcher.find("columns", laneType);
  if (!kernel) return false;
  eachStrip(axes, across, (width, stripOf) => {
    const tracks = operands.map((operand) => stripOf(asType(operand, laneType)));
    const target = stripOf(asType(result, "f64"), []);
    const pass = new Pass([kernel], tracks);
    const state = pass.stage.slot(SPARE_SLOT, "f64", 4 * MOST_COLUMNS);
    const values = state.subarray(0, width);
    const most = Math.floor(Math.max(pass.longestBlock, pass.slotLength) / width);
    for (let outer = 0; outer < result.data.length / (axes.shape[across] ?? 1); outer++) {
      for (let row = 0; row < length; row += most) {
        const height = Math.min(most, length - row);
        const blocks = tracks.map((track, slot) =>
          pass.read(track, slot, (outer * length + row) * width, height * width),
        );
        kernel.call(pass.stage, [state, ...blocks], ...elements, width, height, row, length);
      }
      if (dispatcher.plan.finish) for (let i = 0; i < width; i++) values[i] = Number(finish(values[i], length));
      target.write(outer * width, values);
    }
  });
  return true;
}
