import { buffer } from "node:stream/consumers";
import { ARRAY_CONSTRUCTORS, holdsBigInt, type TypedArray } from "../../runtime/element-types.js";
import { JOB_HEADER_BYTES, type Layout, MALFORMED_OFFSET, type Slot, STATUS } from "./protocol.js";

/** Makes the call that a frame describes, in place. */
export type FrameCall = (probe: number, frame: Uint8Array<ArrayBuffer>) => void;

export interface WasmHost {
  readonly base64: string;
  /** The status for each code that the module passes to `fail`. */
  readonly statuses: readonly number[];
  readonly tableBytes: number;
}

const PAGE_BYTES = 65_536;
const TABLES_ADDRESS = 1024;

export async function serve(call: FrameCall): Promise<void> {
  // A definition that logs must not write into the replies.
  console.log = console.error;
  const input = await buffer(process.stdin);
  for (let at = 0; at < input.length; ) {
    const [probe, size, count] = [input.readUInt32LE(at), input.readUInt32LE(at + 4), input.readUInt32LE(at + 8)];
    at += JOB_HEADER_BYTES;
    const frames = new Uint8Array(input.subarray(at, at + size * count));
    for (let start = 0; start < frames.length; start += size) call(probe, frames.subarray(start, start + size));
    await new Promise((resolve) => process.stdout.write(frames, resolve));
    at += frames.length;
  }
}

/** The module exports a function for each probe, which takes the address of a frame. */
export function callingWasm({ base64, statuses, tableBytes }: WasmHost): FrameCall {
  const memory = new WebAssembly.Memory({ initial: Math.ceil((TABLES_ADDRESS + tableBytes) / PAGE_BYTES) + 4 });
  const bytes = new Uint8Array(memory.buffer);
  const fail = (code: number): never => {
    throw statuses[code];
  };
  const lanesmith = { memory, tables: TABLES_ADDRESS, fail, remainder: (a: number, b: number): number => a % b };
  const module = new WebAssembly.Module(Buffer.from(base64, "base64"));
  const math = WebAssembly.Module.imports(module).map(({ name }) => [name, Reflect.get(Math, name)]);
  const { exports } = new WebAssembly.Instance(module, { lanesmith, Math: Object.fromEntries(math) });
  return (probe, frame) => {
    // At the very end of the memory, so that an access far past an array traps.
    const address = bytes.length - frame.length;
    bytes.set(frame, address);
    try {
      const run = exports[probe];
      if (typeof run === "function") run(address);
    } catch (thrown) {
      bytes[address] = typeof thrown === "number" ? thrown : STATUS.trapped;
    }
    frame.set(bytes.subarray(address));
  };
}

/** For targets of one lane. */
export function callingJavaScript(probes: readonly (readonly [(...args: unknown[]) => unknown, Layout])[]): FrameCall {
  return (probe, frame) => {
    const [run, layout] = probes[probe] ?? [];
    if (!run || !layout) throw new Error(`There is no probe ${probe}.`);
    try {
      const result = run(...layout.params.map((slot) => readArgument(slot, frame)));
      if (layout.result && !writeResult(layout.result, frame, result)) {
        frame[0] = STATUS.malformed;
        new Float64Array(frame.buffer, frame.byteOffset + MALFORMED_OFFSET, 1)[0] = Number(result);
      }
    } catch (thrown) {
      frame[0] = thrown instanceof RangeError ? STATUS.RangeError : STATUS.Error;
      if (thrown instanceof TypeError) frame[0] = STATUS.TypeError;
    }
  };
}

const isTruthValue = ({ role }: Slot): boolean => role === "mask" || role === "boolean";

function cellOf({ form, element, offset }: Slot, frame: Uint8Array<ArrayBuffer>): TypedArray {
  return new ARRAY_CONSTRUCTORS[form === "bits" ? "u32" : element](frame.buffer, frame.byteOffset + offset, 1);
}

function readArgument(slot: Slot, frame: Uint8Array<ArrayBuffer>): unknown {
  if (slot.form !== "array") return isTruthValue(slot) ? cellOf(slot, frame)[0] !== 0 : cellOf(slot, frame)[0];
  const [start = 0, length = 0] = new Uint32Array(frame.buffer, frame.byteOffset + slot.offset, 2);
  return new ARRAY_CONSTRUCTORS[slot.element](frame.buffer, frame.byteOffset + start, length);
}

/** False if storing the result would change it, which would hide a missing wrap or rounding. */
function writeResult(slot: Slot, frame: Uint8Array<ArrayBuffer>, result: unknown): boolean {
  const isBig = slot.form === "elements" && holdsBigInt(slot.element);
  if (typeof result !== (isTruthValue(slot) ? "boolean" : isBig ? "bigint" : "number")) return false;
  const value = typeof result === "bigint" ? result : Number(result);
  const cell = cellOf(slot, frame);
  cell[0] = value;
  return Object.is(cell[0], value);
}
