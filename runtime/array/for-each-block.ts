import { describe, isClamped } from "../arrays.js";
import { ARRAY_CONSTRUCTORS, type ElementType, type TypedArray } from "../element-types.js";
import { classNameOf, typeOfTag } from "./function.js";
import { isScalar, type Operand, readOperand, readOptions, readScalar, sizeOf } from "./operands.js";
import { apartFrom } from "./overlap.js";
import { asType, commonType, isSameKind } from "./promotion.js";
import { checkDestination } from "./results.js";
import { commonShape } from "./shapes.js";
import type { ClassOf, Elements, Promoted, Stored } from "./types.js";
import { type Track, walk } from "./walk.js";

type Inputs = readonly (Elements<Stored> | number | bigint)[];
type Outputs = readonly Elements<Stored>[];

export interface BlockOptions<A> {
  /** The class of every block. The default is the one that the inputs promote to. */
  readonly type?: { readonly prototype: A } | undefined;
  /** `memory`, the default, is the quickest. With `row-major`, `start` is a position in that order. */
  readonly order?: "memory" | "row-major" | undefined;
}

type BlockClass<A, I, O> = [A] extends [never]
  ? [Promoted<I>] extends [never]
    ? Promoted<O>
    : Promoted<I>
  : ClassOf<A>;
type BlocksOf<Operands, A> = { readonly [K in keyof Operands]: A };

const CALLER = { name: "forEachBlock" };
const BLOCK_LENGTH = 4096;

/**
 * Calls `visit` with one run of elements after another: a typed array for each input and each output, all of one class and
 * one length. Operands are broadcast together, and what `visit` leaves in an output's block is stored in that output.
 */
export function forEachBlock<const I extends Inputs, const O extends Outputs, A extends TypedArray = never>(
  inputs: I,
  outputs: O,
  visit: (inputs: BlocksOf<I, BlockClass<A, I, O>>, outputs: BlocksOf<O, BlockClass<A, I, O>>, start: number) => void,
  options?: BlockOptions<A>,
): void;
export function forEachBlock(inputs: unknown, outputs: unknown, visit: unknown, options?: unknown): void {
  const { type: given, order = "memory" } = readOptions(CALLER, options, ["type", "order"]);
  if (!Array.isArray(inputs)) throw refusal("inputs", "a list of operands", inputs);
  if (!Array.isArray(outputs)) throw refusal("outputs", "a list of arrays", outputs);
  if (typeof visit !== "function") throw refusal("visit", "a function", visit);
  if (order !== "memory" && order !== "row-major") throw refusal("order", '"memory" or "row-major"', order);
  const arrays = Array.from(inputs, (one, i) => (isScalar(one) ? undefined : readOperand(CALLER, `inputs[${i}]`, one)));
  const written = Array.from(outputs, (one, i) => readOperand(CALLER, `outputs[${i}]`, one));
  const type = blockType(
    given,
    arrays.flatMap((array) => array ?? []),
    written,
  );
  const sources = arrays.map((array, i) =>
    array ? asType(array, type) : readScalar(CALLER, `inputs[${i}]`, inputs[i], type),
  );
  const targets = written.map((out) => asType(out, type));
  const shape = commonShape(CALLER, [...sources, ...targets]);
  for (const out of targets) checkDestination(CALLER, out, shape, [...sources, ...targets]);
  const size = sizeOf(shape);
  if (size === 0) return;
  const apart = sources.map((source) => targets.reduce((input, out) => apartFrom(out, input, true), source));
  const tracks = walk(shape, [...targets, ...apart], order);
  const [writers, readers] = [tracks.slice(0, targets.length), tracks.slice(targets.length)];
  // An input that is an output too is copied, so that writing one block does not change the other.
  const ofInputs = readers.map((track) =>
    blocksOf(
      track,
      size,
      writers.every(({ buffer }) => buffer !== track.buffer),
    ),
  );
  const ofOutputs = writers.map((track) => blocksOf(track, size, true));
  for (let start = 0; start < size; start += BLOCK_LENGTH) {
    const results = ofOutputs.map((blockAt) => blockAt(start));
    visit(
      ofInputs.map((blockAt) => blockAt(start)),
      [...results],
      start,
    );
    for (const [i, block] of results.entries()) if (!writers[i]?.isFlat) writers[i]?.write(start, block);
  }
}

function refusal(name: string, expected: string, given: unknown): Error {
  return new TypeError(`${CALLER.name}: \`${name}\` must be ${expected}, not ${describe(given)}.`);
}

function blockType(given: unknown, inputs: readonly Operand[], outputs: readonly Operand[]): ElementType {
  if (inputs.length + outputs.length === 0) throw new TypeError(`${CALLER.name}: no operand is an array.`);
  const named = typeof given === "function" ? typeOfTag(given.name) : undefined;
  if (given !== undefined && !named) throw refusal("type", "a typed array class such as Float32Array", given);
  const type = named ?? commonType(inputs.length > 0 ? inputs : outputs);
  const odd =
    inputs.find((input) => !isSameKind(input.type, type)) ??
    outputs.find((out) => !isSameKind(type, out.type) && !isClamped(out.data));
  if (!odd) return type;
  const [own, wanted] = [odd.type, type].map(classNameOf);
  throw new TypeError(
    `${CALLER.name}: \`${odd.name}\` cannot be ${own} if the blocks are ${wanted}. Choose another \`type\`.`,
  );
}

/** The blocks are never in the scratch area, since `visit` may call array functions. */
function blocksOf(track: Track, size: number, mayBeInPlace: boolean): (start: number) => TypedArray {
  const lengthAt = (start: number): number => Math.min(BLOCK_LENGTH, size - start);
  if (track.isFlat && mayBeInPlace) return (start) => track.window(start, lengthAt(start));
  const block = new ARRAY_CONSTRUCTORS[track.type](lengthAt(0));
  return (start) => track.read(start, block.subarray(0, lengthAt(start)));
}
