import type { ElementType } from "../../runtime/element-types.js";

/*
 * How `lanesmith test` talks to a host: a program that holds a target's code, in a process of its own.
 *
 * The host reads jobs from its standard input until that ends. A job is three 32-bit integers (a probe's index, the
 * size of a frame, the number of frames) and then the frames. A frame is one call: it has a status, the arguments, the
 * arrays, and room for the result. The host makes each call, and after each job writes that job's frames to its
 * standard output and flushes it. Everything is little-endian, and slots and arrays' rooms start at multiples of 8.
 */

export const JOB_HEADER_BYTES = 12;

/** A frame starts with one of these, in 32 bits. It arrives as `returned`. */
export const STATUS = { returned: 0, Error: 1, RangeError: 2, TypeError: 3, trapped: 4, malformed: 5 } as const;

/** Where a JavaScript host puts a `malformed` result, such as 256 for a `u8`, as an `f64`. */
export const MALFORMED_OFFSET = 8;
export const FRAME_HEADER_BYTES = 16;

/** The place of an argument or a result in a frame. */
export interface Slot {
  readonly name: string;
  readonly role: "register" | "mask" | "imask" | "element" | "int" | "index" | "boolean" | "array";
  /**
   * `elements`: `count` of them. Scalars narrower than 32 bits are extended, and a mask's lanes are 0 or −1.
   * `bits`: an unsigned integer with lane 0 in bit 0, and zeros after the last lane.
   * `array`: two 32-bit integers, which are the offset of its first element in the frame, and its length.
   */
  readonly form: "elements" | "bits" | "array";
  readonly element: ElementType;
  /** The number of lanes, or the greatest length of an array. */
  readonly count: number;
  readonly offset: number;
  readonly bytes: number;
}

export interface Layout {
  readonly params: readonly Slot[];
  readonly result: Slot | undefined;
  readonly frameBytes: number;
}
