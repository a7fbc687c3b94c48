import type { Placement } from "../alloc.js";
import { copy } from "../arrays.js";
import type { TypedArray } from "../element-types.js";
import type { RawFunction } from "../instantiate.js";
import type { Parameter } from "./parameter.js";
import { addressOfSlot, type Stage } from "./stage.js";

/** A WebAssembly kernel in one memory, where each of its arrays has the slot of its position. */
export class Site {
  readonly buffer: ArrayBuffer;
  private readonly slots: readonly TypedArray[];

  constructor(
    readonly stage: Stage,
    readonly run: RawFunction,
    params: readonly Parameter[],
  ) {
    this.buffer = stage.buffer;
    this.slots = params.map(({ type, slotLength }, slot) => stage.slot(slot, type, slotLength));
  }

  holds(placement: Placement | undefined): placement is Placement {
    return placement !== undefined && placement.buffer === this.buffer;
  }

  /** The address of an array: its own if it is here, else that of a copy. */
  place(slot: number, array: TypedArray, placement: Placement | undefined): number {
    if (this.holds(placement)) return placement.address;
    copy(this.slots[slot], array);
    return addressOfSlot(slot);
  }
}
