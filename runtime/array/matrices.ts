import { bitsOf, type TypedArray } from "../element-types.js";
import type { Signature } from "./declaration.js";
import type { Dispatcher } from "./function.js";
import type { ArrayKernel } from "./kernel.js";
import { type Operand, readOperand, readOptions, sizeOf } from "./operands.js";
import { apartFrom } from "./overlap.js";
import { type Plan, planFor } from "./plan.js";
import { asType, commonType } from "./promotion.js";
import { destinationFor } from "./results.js";
import { withRoom } from "./room.js";
import { commonShape, mismatch } from "./shapes.js";
import { runJob, type Task, teamFor } from "./team.js";
import { type Track, walk } from "./walk.js";

/** The most rows or columns of a tile of the result, and the most bytes of a row of `a` that are multiplied at once. */
const TILE = 512;
const DEPTH_BYTES = 1024;
/** Small matrices are multiplied together, in groups of about so many elements. */
const GROUP = 16_384;
/** Threads share a tile of at least so many products, in bands of a multiple of the rows that the kernel takes at once. */
const LEAST_SHARED = 4_000_000;
const BAND_ROWS = 8;
/** Two vectors of any target. */
const PANEL_ROW_BYTES = 256;

/** With an axis of length 1 before the last `after` axes. */
function withAxis(operand: Operand, after: number): Operand {
  const at = operand.shape.length - after;
  return {
    ...operand,
    kind: "view",
    shape: operand.shape.toSpliced(at, 0, 1),
    stride: operand.stride.toSpliced(at, 0, 0),
  };
}

/** The kind of `matMul`. */
export function matrices(declared: Signature): Plan {
  const general: Plan["general"] = (dispatcher, args, given) => {
    const options = readOptions(dispatcher, given, ["out"]);
    const [left, right] = [readOperand(dispatcher, "a", args[0]), readOperand(dispatcher, "b", args[1])];
    const type = commonType([left, right]);
    const kernel = dispatcher.kernel("main", type, right.type === type && left.type !== type ? "b" : "a");
    const refuse = (problem: string): Error => mismatch(dispatcher, problem, left, right);
    if (left.shape.length === 0 || right.shape.length === 0) throw refuse("each operand needs a dimension");
    const [isRow, isColumn] = [left.shape.length === 1, right.shape.length === 1];
    const [a, b] = [isRow ? withAxis(left, 1) : left, isColumn ? withAxis(right, 0) : right];
    if (a.shape.at(-1) !== b.shape.at(-2)) throw refuse("the rows of `a` are not as long as the columns of `b`");
    const stackOf = (one: Operand): Operand => ({ ...one, shape: one.shape.slice(0, -2) });
    const stack = commonShape({ name: `${dispatcher.name}: before the last two dimensions` }, [stackOf(a), stackOf(b)]);
    const shape = [...stack, ...(isRow ? [] : a.shape.slice(-2, -1)), ...(isColumn ? [] : b.shape.slice(-1))];
    const [out, returned] = destinationFor(dispatcher, options.out, type, shape);
    if (sizeOf(shape) === 0) return returned;
    const whole = isColumn ? withAxis(out, 0) : out;
    const apart = (input: Operand): Operand => asType(apartFrom(out, input, false), type);
    multiply(dispatcher, kernel, stack, isRow ? withAxis(whole, 1) : whole, apart(a), apart(b));
    return returned;
  };
  return planFor(declared, { general });
}

/** A range of rows or of columns. */
type Span = readonly [start: number, length: number];

function spansOf(length: number, most: number): Span[] {
  return Array.from({ length: Math.ceil(length / most) }, (_, i) => [i * most, Math.min(most, length - i * most)]);
}

function isByColumns({ shape, stride }: Operand): boolean {
  const [down = 0, along = 0] = stride.slice(-2).map(Math.abs);
  return down < along && shape.slice(-2).every((length) => length > 1);
}

/** One tile of each matrix in the stack, row after row, or else column after column. */
function tileOf(stack: readonly number[], operand: Operand, rows: Span, columns: Span, byColumns = false): Track {
  const [down = 0, along = 0] = operand.stride.slice(-2);
  const lengths = byColumns ? [columns[1], rows[1]] : [rows[1], columns[1]];
  const tile: Operand = {
    ...operand,
    shape: [...operand.shape.slice(0, -2), ...lengths],
    stride: [...operand.stride.slice(0, -2), ...(byColumns ? [along, down] : [down, along])],
    offset: operand.offset + rows[0] * down + columns[0] * along,
  };
  return walk([...stack, ...lengths], [tile], "row-major")[0];
}

/** Tiles are copied for the kernel. That takes little time beside multiplying them, and serves any strides and types. */
function multiply(
  dispatcher: Dispatcher,
  kernel: ArrayKernel,
  stack: readonly number[],
  out: Operand,
  a: Operand,
  b: Operand,
): void {
  const { type } = out;
  const [[m = 0, k = 0], n = 0, count] = [a.shape.slice(-2), b.shape.at(-1), sizeOf(stack)];
  const bytes = bitsOf(type) / 8;
  const [height, width, depth] = [Math.min(m, TILE), Math.min(n, TILE), Math.min(k, DEPTH_BYTES / bytes)];
  const group = Math.min(count, Math.ceil(GROUP / (height * width + (height + width) * depth)));
  const team = group === 1 && height * width * depth >= LEAST_SHARED ? teamFor(kernel) : undefined;
  // Each thread takes a band of a tile's rows. An element's sum is the same in any band.
  const bandHeight = team ? BAND_ROWS * Math.ceil(height / team.sizeFor(kernel) / BAND_ROWS) : height;
  const panelLength = (depth * PANEL_ROW_BYTES) / bytes;
  const needs = [
    [type, group * height * width],
    [type, group * height * depth],
    [type, group * depth * width],
    [type, Math.ceil(height / bandHeight) * panelLength],
  ] as const;
  const [aByColumns, bByColumns] = [isByColumns(a), isByColumns(b)];
  withRoom(dispatcher, [kernel], needs, (stage, [sums, lefts, rights, panels]) => {
    /** Stores the products over some terms in `sums`, or adds them to those over the terms before. */
    const addProducts = ([first, some]: Span, [top, rows]: Span, columns: Span, terms: Span): void => {
      const [[, wide], [before, deep]] = [columns, terms];
      const right = tileOf(stack, b, terms, columns, bByColumns).read(
        first * deep * wide,
        rights.subarray(0, some * deep * wide),
      );
      const tasks = spansOf(rows, bandHeight).map(([start, high], band): Task => {
        const rowsOf = (room: TypedArray, length: number): TypedArray =>
          room.subarray(start * length, (start + some * high) * length);
        const left = tileOf(stack, a, [top + start, high], terms, aByColumns).read(
          first * high * deep,
          rowsOf(lefts, deep),
        );
        const panel = panels.subarray(band * panelLength, (band + 1) * panelLength);
        return {
          arrays: [rowsOf(sums, wide), left, right, panel],
          scalars: [high, wide, deep, aByColumns, bByColumns, before > 0],
        };
      });
      const taskAt = (index: number): Task => tasks[index] ?? { arrays: [], scalars: [] };
      const runHere = (index: number): unknown => kernel.call(stage, taskAt(index).arrays, ...taskAt(index).scalars);
      runJob(team, { kernel, count: tasks.length, updates: before > 0, taskAt, runHere });
    };
    // With no terms, nothing writes the sums.
    if (k === 0) new Uint8Array(sums.buffer, sums.byteOffset, sums.byteLength).fill(0);
    for (const rows of spansOf(m, TILE)) {
      for (const columns of spansOf(n, TILE)) {
        const [target, size] = [tileOf(stack, out, rows, columns), rows[1] * columns[1]];
        for (const matrices of spansOf(count, group)) {
          for (const terms of k > 0 ? spansOf(k, depth) : []) addProducts(matrices, rows, columns, terms);
          target.write(matrices[0] * size, sums.subarray(0, matrices[1] * size));
        }
      }
    }
  });
}
