import type { TypedArray } from "../element-types.js";
import { Blocks, RESULT_SLOT } from "./blocks.js";
import type { Dispatcher, Implementation } from "./function.js";
import type { ArrayKernel } from "./kernel.js";
import { cellOf, type Operand, readOperand, readOptions } from "./operands.js";
import { addressOfSlot } from "./stage.js";

// The whole-array functions that give one value, for any operands. Their wrappers deal with the simplest calls.

type Scalar = number | bigint;

interface Call {
  readonly a: Operand;
  blocksFor(kernel: ArrayKernel, order?: "row-major"): Blocks;
}

function readCall(dispatcher: Dispatcher, arrays: readonly unknown[], options: unknown): Call {
  const given = readOptions(dispatcher, options, ["where"]).where;
  const a = readOperand(dispatcher, "a", arrays[0]);
  const operands = arrays.length > 1 ? [a, readOperand(dispatcher, "b", arrays[1], a.type)] : [a];
  const where = given === undefined ? undefined : readOperand(dispatcher, "where", given, "u8");
  return { a, blocksFor: (kernel, order) => new Blocks(dispatcher, [kernel], operands, where, order ?? "memory") };
}

/** The sum of a kernel's terms, and how many there were. */
function addUp(dispatcher: Dispatcher, { a, blocksFor }: Call): readonly [Scalar, number] {
  const limbKernel = dispatcher.find("parts", a.type);
  const kernel = limbKernel ?? dispatcher.kernel("main", a.type);
  const blocks = blocksFor(kernel);
  const { stage } = blocks;
  if (!limbKernel) {
    let total = 0;
    const count = blocks.visit((arrays) => {
      total = Number(kernel.call(stage, arrays, total));
    });
    return [total, count];
  }
  const limbs = new BigInt64Array(stage.buffer, addressOfSlot(RESULT_SLOT), 4);
  let exact = 0n;
  const count = blocks.visit((arrays) => {
    kernel.call(stage, [...arrays, limbs]);
    exact += limbs.reduceRight((above, limb) => (above << 32n) + limb);
  });
  return [exact, count];
}

/** `sum`, `dot`, `squaredDistance` and `hamming`. */
export function total(dispatcher: Dispatcher, arrays: readonly unknown[], options: unknown): Scalar {
  return addUp(dispatcher, readCall(dispatcher, arrays, options))[0];
}

export function average(dispatcher: Dispatcher, arrays: readonly unknown[], options: unknown): number {
  const [sum, count] = addUp(dispatcher, readCall(dispatcher, arrays, options));
  return Number(sum) / count;
}

export function cosine(dispatcher: Dispatcher, arrays: readonly unknown[], options: unknown): number {
  const { a, blocksFor } = readCall(dispatcher, arrays, options);
  const kernel = dispatcher.kernel("parts", a.type);
  const blocks = blocksFor(kernel);
  const sums = new Float64Array(blocks.stage.buffer, addressOfSlot(RESULT_SLOT), 5);
  const measure = (aa: number, bb: number): number => {
    let distance = 0;
    sums.set([0, 0, 0, aa, bb]);
    blocks.visit((pair) => {
      distance = Number(kernel.call(blocks.stage, [...pair, sums]));
    });
    return distance;
  };
  const unscaled = measure(1, 1);
  // Sums of squares that left the range of a number tell the kernel how to scale a second pass.
  return Number.isNaN(unscaled) && a.type === "f64" ? measure(sums[1] ?? 1, sums[2] ?? 1) : unscaled;
}

/** `minOf` and `maxOf`. */
export function extreme(direction: "least" | "greatest"): Implementation {
  return (dispatcher, arrays, options) => {
    const { a, blocksFor } = readCall(dispatcher, arrays, options);
    const kernel = dispatcher.kernel("main", a.type);
    const blocks = blocksFor(kernel);
    let best = direction === "least" ? kernel.lead.max : kernel.lead.min;
    blocks.visit((block) => {
      const found = kernel.call(blocks.stage, block);
      if (typeof found === "bigint") {
        const value = a.type === "u64" ? BigInt.asUintN(64, found) : found;
        if (direction === "least" ? value < best : value > best) best = value;
      } else {
        best = (direction === "least" ? Math.min : Math.max)(Number(best), Number(found));
      }
    });
    return best;
  };
}

/** `argMin` and `argMax`. */
export function positionOfExtreme(direction: "least" | "greatest"): Implementation {
  return (dispatcher, arrays, options) => {
    const { a, blocksFor } = readCall(dispatcher, arrays, options);
    const kernel = dispatcher.kernel("main", a.type);
    const blocks = blocksFor(kernel, "row-major");
    let position = -1;
    let best: Scalar = 0;
    blocks.visit((block, positionOf) => {
      const index = Number(kernel.call(blocks.stage, block));
      const value = block[0][index] ?? 0;
      const isMissing = Number.isNaN(value);
      if (position < 0 || isMissing || (direction === "least" ? value < best : value > best)) {
        [position, best] = [positionOf(index), value];
      }
      return isMissing;
    });
    return position;
  };
}

/** An array, and the element to look for in it: none if its type has no such value. */
function readSearch(
  dispatcher: Dispatcher,
  [array, value]: readonly unknown[],
  options: unknown,
  order?: "row-major",
): { kernel: ArrayKernel; blocks: Blocks; wanted: TypedArray | undefined } {
  const { a, blocksFor } = readCall(dispatcher, [array], options);
  const kernel = dispatcher.kernel("main", a.type);
  return { kernel, blocks: blocksFor(kernel, order), wanted: cellOf(dispatcher, "value", value, a.type) };
}

export function count(dispatcher: Dispatcher, args: readonly unknown[], options: unknown): number {
  const { kernel, blocks, wanted } = readSearch(dispatcher, args, options);
  let found = 0;
  if (!wanted) return found;
  blocks.visit((block) => {
    found = Number(kernel.call(blocks.stage, block, wanted[0], found));
  });
  return found;
}

export function position(dispatcher: Dispatcher, args: readonly unknown[], options: unknown): number {
  const { kernel, blocks, wanted } = readSearch(dispatcher, args, options, "row-major");
  let found = -1;
  if (!wanted) return found;
  blocks.visit((block, positionOf) => {
    const index = Number(kernel.call(blocks.stage, block, wanted[0]));
    if (index >= 0) found = positionOf(index);
    return index >= 0;
  });
  return found;
}
