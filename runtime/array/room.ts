import { ALIGNMENT, release, SCRATCH_ADDRESS, SCRATCH_BYTES } from "../arena.js";
import { ARRAY_CONSTRUCTORS, bitsOf, type ElementType, type TypedArray } from "../element-types.js";
import { blockForCall } from "../memories.js";
import type { ArrayKernel } from "./kernel.js";
import type { Caller } from "./operands.js";
import { directStage, type Stage, wasmStage } from "./stage.js";

type Need = readonly [type: ElementType, length: number];

/** The last large buffer, until it is collected. Touching new memory takes about as long as sorting it. */
let spare: WeakRef<ArrayBuffer> | undefined;

/** For kernels that take any array in place. The next call may give the same memory again. */
export function directRoom(bytes: number): ArrayBuffer {
  const known = spare?.deref();
  const buffer = known && known.byteLength >= bytes ? known : new ArrayBuffer(bytes);
  spare = new WeakRef(buffer);
  return buffer;
}

/** Lends arrays that the kernels can use in place, with anything in them. They may be larger than the scratch area. */
export function withRoom<const Needs extends readonly Need[], Result>(
  caller: Caller,
  kernels: readonly ArrayKernel[],
  needs: Needs,
  use: (stage: Stage, arrays: { readonly [K in keyof Needs]: TypedArray }) => Result,
): Result;
export function withRoom<Result>(
  caller: Caller,
  kernels: readonly ArrayKernel[],
  needs: readonly Need[],
  use: (stage: Stage, arrays: readonly TypedArray[]) => Result,
): Result {
  const bytesOf = ([type, length]: Need): number => Math.ceil((length * bitsOf(type)) / 8 / ALIGNMENT) * ALIGNMENT;
  const bytes = needs.reduce((sum, need) => sum + bytesOf(need), 0);
  const useAt = (stage: Stage, buffer: ArrayBufferLike, start: number): Result => {
    let end = start;
    const arrays = needs.map((need) => {
      const array = new ARRAY_CONSTRUCTORS[need[0]](buffer, end, need[1]);
      end += bytesOf(need);
      return array;
    });
    return use(stage, arrays);
  };
  const areDirect = kernels.every(({ direct }) => direct);
  if (bytes <= SCRATCH_BYTES) {
    const stage = areDirect ? directStage() : wasmStage(undefined);
    return useAt(stage, stage.buffer, SCRATCH_ADDRESS);
  }
  if (areDirect) return useAt(directStage(), directRoom(bytes), 0);
  const block = blockForCall(bytes, (arena) => kernels.every((kernel) => kernel.runsOn(wasmStage(arena))));
  if (!block)
    throw new RangeError(
      `${caller.name}: WebAssembly's memory has no room for the ${bytes} bytes that this call needs.`,
    );
  try {
    return useAt(wasmStage(block.arena), block.arena.buffer, block.address);
  } finally {
    release(block.arena, block.address, bytes);
  }
}
