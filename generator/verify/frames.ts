import type { Lane } from "../../runtime/lanes.js";
import { FRAME_HEADER_BYTES, type Layout, type Slot } from "../../templates/testing/protocol.js";
import { bytesOf, scalarTypeOf } from "../compile/ir/types.js";
import type { Parameter } from "../model/definitions.js";
import {
  ARRAY_CONSTRUCTORS,
  bitsOf,
  type ElementType,
  isFloat,
  relativeOf,
  type TypedArray,
} from "../model/element-types.js";
import { resolveType } from "../model/library.js";
import { type CallShape, passedParameters } from "./call-shapes.js";

/** What the frames of a target depend on. Targets with the same format share their cases. */
export interface Format {
  readonly bits: number | "lane";
  readonly masksAsBits: boolean;
}

export type Frame = DataView<ArrayBuffer>;

/** Bytes on each side of an array, which nothing may write to. */
export const GUARD_BYTES = 16;
/** An array's first element is moved by up to this many elements, so that every alignment occurs. */
export const MOST_SKEW = 3;

const toMultipleOf8 = (bytes: number): number => Math.ceil(bytes / 8) * 8;

export function lanesOf(bits: Format["bits"], type: ElementType): number {
  return bits === "lane" ? 1 : bits / bitsOf(type);
}

/** `longestArray` is for examples, which bring arrays of their own. */
export function layOut(shape: CallShape, { bits, masksAsBits }: Format, longestArray = 0): Layout {
  const { instance } = shape;
  let end = FRAME_HEADER_BYTES;
  const place = (name: string, role: Slot["role"], of: Parameter["of"]): Slot => {
    const type = resolveType(instance, of);
    const slot = (form: Slot["form"], element: ElementType, count: number, size: number): Slot => {
      const [offset, bytes] = [end, toMultipleOf8(size)];
      end += bytes;
      return { name, role, form, element, count, offset, bytes };
    };
    const elements = (element: ElementType, count: number): Slot =>
      slot("elements", element, count, count * bytesOf(element));
    const lanes = lanesOf(bits, type);
    if (role === "array") {
      // Room for an access that is interleaved by four, with some to spare.
      const count = Math.max(longestArray, 4 * Math.max(lanes, lanesOf(bits, instance.type)) + 4);
      return slot("array", type, count, 8 + 2 * GUARD_BYTES + (count + MOST_SKEW) * bytesOf(type));
    }
    if (role === "imask" || (role === "mask" && masksAsBits)) return slot("bits", type, lanes, lanes / 8);
    if (role === "mask") return elements(relativeOf(type, "Signed") ?? type, lanes);
    if (role === "register") return elements(type, lanes);
    return elements(role === "element" ? scalarTypeOf(type) : "i32", 1);
  };
  const params = passedParameters(shape).map(({ name, role, of }) => place(name, role, of));
  const { returns } = instance.primitive;
  return { params, result: returns && place("result", returns.role, returns.of), frameBytes: end };
}

export function frameAt(frames: Uint8Array<ArrayBuffer>, { frameBytes }: Layout, index: number): Frame {
  return new DataView(frames.buffer, frames.byteOffset + index * frameBytes, frameBytes);
}

export function bytesIn(frame: Frame, offset = 0, length = frame.byteLength): Uint8Array<ArrayBuffer> {
  return new Uint8Array(frame.buffer, frame.byteOffset + offset, length);
}

export function copyOf(frame: Frame): Frame {
  return new DataView(bytesIn(frame).slice().buffer);
}

/** The array in a slot, or the elements of any other. It is a view: writing to it changes the frame. */
export function elementsIn(frame: Frame, { form, element, offset, count }: Slot): TypedArray {
  const [start, length] =
    form === "array" ? [frame.getUint32(offset, true), frame.getUint32(offset + 4, true)] : [offset, count];
  return new ARRAY_CONSTRUCTORS[element](frame.buffer, frame.byteOffset + start, length);
}

export function placeArray(frame: Frame, { element, offset }: Slot, skew: number, length: number): void {
  frame.setUint32(offset, offset + 8 + GUARD_BYTES + skew * bytesOf(element), true);
  frame.setUint32(offset + 4, length, true);
}

/** As the reference holds them: integers are `bigint`s. */
export function readLanes(frame: Frame, slot: Slot): Lane[] {
  const elements = elementsIn(frame, slot);
  const lanes: Lane[] = [];
  const isReal = isFloat(slot.element);
  for (const element of elements) lanes.push(isReal ? element : BigInt(element));
  return lanes;
}

export function writeLanes(frame: Frame, slot: Slot, laneAt: (lane: number) => Lane): void {
  const elements = elementsIn(frame, slot);
  const isBig = elements instanceof BigInt64Array || elements instanceof BigUint64Array;
  for (let lane = 0; lane < elements.length; lane++) {
    const value = laneAt(lane);
    if (isBig) elements[lane] = typeof value === "bigint" ? value : BigInt(value);
    else elements[lane] = Number(value);
  }
}

export function readMask(frame: Frame, slot: Slot): boolean[] {
  if (slot.form !== "bits") return Array.from<Lane, boolean>(elementsIn(frame, slot), Boolean);
  const mask: boolean[] = [];
  for (let lane = 0; lane < slot.count; lane++)
    mask.push(((frame.getUint8(slot.offset + (lane >> 3)) >> (lane & 7)) & 1) === 1);
  return mask;
}

export function writeMask(frame: Frame, slot: Slot, isSelected: (lane: number) => boolean): void {
  if (slot.form !== "bits") {
    writeLanes(frame, slot, (lane) => (isSelected(lane) ? -1 : 0));
    return;
  }
  for (let lane = 0; lane < slot.count; lane++) {
    const at = slot.offset + (lane >> 3);
    if (isSelected(lane)) frame.setUint8(at, frame.getUint8(at) | (1 << (lane & 7)));
  }
}

export function isMask({ role }: Pick<Slot, "role">): boolean {
  return role === "mask" || role === "imask";
}
