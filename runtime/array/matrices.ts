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
import { threads } from "./team.js";
import { type Track, walk } from "./walk.js";

/** The most rows or columns of a tile of the result, and the most bytes of a row of `a` that are multiplied at once. */
export const TILE = 512;
const DEPTH_BYTES = 1024;
/** Small matrices are multiplied together, in groups of about so many elements. */
const GROUP = 16_384;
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
    const product = new Product(kernel, stack, isRow ? withAxis(whole, 1) : whole, apart(a), apart(b));
    if (!threads.team?.multiply(product)) multiply(dispatcher, product);
    return returned;
  };
  return planFor(declared, { general });
}

/** A range of rows or of columns. */
export type Span = readonly [start: number, length: number];

export function spansOf(length: number, most: number): Span[] {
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

/** A tile of the result, in some of the matrices of the stack. */
export interface Tile {
  readonly matrices: Span;
  readonly rows: Span;
  readonly columns: Span;
}

/** Gives some elements of a track where the kernel can read them. `side` is 0 for those of `a`, and 1 for those of `b`. */
type Read = (track: Track, side: number, start: number, count: number) => TypedArray;

/** A call with its arguments checked. `a` has `count` matrices of `m` by `k`, and `b` as many of `k` by `n`. */
export class Product {
  readonly m: number;
  readonly k: number;
  readonly n: number;
  readonly count: number;
  /** How many terms are added at once. An element's bits depend on that, and not on the height of its tile. */
  readonly depth: number;
  /** Of the kernel's own room. */
  readonly panelLength: number;

  constructor(
    readonly kernel: ArrayKernel,
    private readonly stack: readonly number[],
    readonly out: Operand,
    readonly a: Operand,
    readonly b: Operand,
  ) {
    const [[m = 0, k = 0], n = 0] = [a.shape.slice(-2), b.shape.at(-1)];
    const bytes = bitsOf(out.type) / 8;
    [this.m, this.k, this.n, this.count] = [m, k, n, sizeOf(stack)];
    this.depth = Math.min(k, DEPTH_BYTES / bytes);
    this.panelLength = (this.depth * PANEL_ROW_BYTES) / bytes;
  }

  /** How many matrices make a group, if their tiles are this high and are to have about so many elements. */
  groupOf(height: number, elements: number): number {
    const width = Math.min(this.n, TILE);
    return Math.min(this.count, Math.ceil(elements / (height * width + (height + width) * this.depth)));
  }

  tilesOf(height: number, group: number): Tile[] {
    return spansOf(this.count, group).flatMap((matrices) =>
      spansOf(this.m, height).flatMap((rows) => spansOf(this.n, TILE).map((columns) => ({ matrices, rows, columns }))),
    );
  }

  /** Where a tile's results go. */
  placeOf({ matrices: [first, some], rows, columns }: Tile): readonly [target: Track, start: number, count: number] {
    const size = rows[1] * columns[1];
    return [tileOf(this.stack, this.out, rows, columns), first * size, some * size];
  }

  /** With these, the kernel stores the products over some terms in `sums`, or adds them to those over the terms before. */
  argumentsFor(
    { matrices: [first, some], rows, columns }: Tile,
    terms: Span,
    [sums, panel]: readonly [TypedArray, TypedArray],
    read: Read,
  ): readonly [arrays: readonly TypedArray[], scalars: readonly unknown[]] {
    const [[, high], [, wide], [before, deep]] = [rows, columns, terms];
    const [aByColumns, bByColumns] = [isByColumns(this.a), isByColumns(this.b)];
    const left = read(tileOf(this.stack, this.a, rows, terms, aByColumns), 0, first * high * deep, some * high * deep);
    const right = read(
      tileOf(this.stack, this.b, terms, columns, bByColumns),
      1,
      first * deep * wide,
      some * deep * wide,
    );
    return [
      [sums, left, right, panel],
      [high, wide, deep, aByColumns, bByColumns, before > 0],
    ];
  }
}

/** Tiles are copied for the kernel. That takes little time beside multiplying them, and serves any strides and types. */
function multiply(dispatcher: Dispatcher, product: Product): void {
  const { kernel, k, depth } = product;
  const { type } = product.out;
  const [height, width] = [Math.min(product.m, TILE), Math.min(product.n, TILE)];
  const group = product.groupOf(height, GROUP);
  const needs = [
    [type, group * height * width],
    [type, group * height * depth],
    [type, group * depth * width],
    [type, product.panelLength],
  ] as const;
  withRoom(dispatcher, [kernel], needs, (stage, [room, lefts, rights, panel]) => {
    const read: Read = (track, side, start, count) =>
      track.read(start, (side === 0 ? lefts : rights).subarray(0, count));
    // With no terms, nothing writes the sums.
    if (k === 0) new Uint8Array(room.buffer, room.byteOffset, room.byteLength).fill(0);
    for (const tile of product.tilesOf(height, group)) {
      const [target, start, count] = product.placeOf(tile);
      const sums = room.subarray(0, count);
      for (const terms of k > 0 ? spansOf(k, depth) : []) {
        const [arrays, scalars] = product.argumentsFor(tile, terms, [sums, panel], read);
        kernel.call(stage, arrays, ...scalars);
      }
      target.write(start, sums);
    }
  });
}
