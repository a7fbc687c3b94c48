import { formatLane, type Lane } from "../../runtime/lanes.js";
import { MALFORMED_OFFSET, type Slot, STATUS } from "../../templates/testing/protocol.js";
import { bytesOf } from "../compile/ir/types.js";
import { isFloat } from "../model/element-types.js";
import { bytesIn, elementsIn, type Frame, isMask, readLanes, readMask } from "./frames.js";
import { type Call, describeLeeway, isTolerated, type Leeway, ulpsBetween } from "./tolerance.js";

/** How the outcome of a call differs from what it should be. */
export interface Difference {
  /** A clause about the target's outcome: "lane 2 is 5, not 4". */
  readonly problem: string;
  /** The first wrong lane, or the first wrong index of an array. */
  readonly lane: number | null;
  readonly expected: string;
  readonly actual: string;
}

/** Compares everything that a caller could observe: the result, an error, the arrays, and the memory around them. */
export function findDifference(call: Call, expected: Frame, actual: Frame, leeway?: Leeway): Difference | undefined {
  const { params, result } = call.layout;
  const arrays = params.filter(({ role }) => role === "array");
  const [wanted, got] = [expected.getUint32(0, true), actual.getUint32(0, true)];
  const outcome = (frame: Frame): string =>
    describeStatus(frame) ?? (result ? describeSlot(frame, result) : "no error");
  const whole = (problem: string, lane: number | null = null): Difference => ({
    problem,
    lane,
    expected: outcome(expected),
    actual: outcome(actual),
  });

  for (const array of arrays) {
    const index = strayWrite(call.input, actual, array);
    if (index !== undefined) return whole(`it writes outside \`${array.name}\`, at index ${index}`, index);
  }
  if (got === STATUS.malformed) return whole(`its result is not a valid ${result?.role} of this type`, 0);
  if (wanted !== got) return whole(got === STATUS.returned ? "it does not throw" : `it ends in ${outcome(actual)}`);
  if (got !== STATUS.returned) return undefined;

  for (const slot of result ? [result, ...arrays] : arrays) {
    const [good, found] = [lanesIn(expected, slot), lanesIn(actual, slot)];
    const lane = found.findIndex((value, at) => {
      const right = good[at] ?? 0n;
      return (
        !Object.is(value, right) && !(leeway && at < good.length && isTolerated(leeway, call, slot, at, right, value))
      );
    });
    if (lane < 0) continue;
    const [right = 0n, value = 0n] = [good[lane], found[lane]];
    const place = slot === result ? `lane ${lane}` : `\`${slot.name}[${lane}]\``;
    const problem = `${slot === result && slot.count === 1 && slot.role !== "register" && !isMask(slot) ? "the result" : place} is ${describeLane(value, slot)}, not ${describeLane(right, slot)}${remarkOn(slot, right, value, leeway)}`;
    return { problem, lane, expected: describeSlot(expected, slot), actual: describeSlot(actual, slot) };
  }
  return undefined;
}

/** A mask's lanes are 0 and 1. Whatever else a target left in it, such as bits beyond the last lane, is kept. */
function lanesIn(frame: Frame, slot: Slot): readonly Lane[] {
  if (slot.form === "bits") return readMask(frame, { ...slot, count: slot.bytes * 8 }).map(BigInt);
  const lanes = readLanes(frame, slot);
  return isMask(slot) ? lanes.map((lane) => -lane) : lanes;
}

function strayWrite(input: Frame, actual: Frame, slot: Slot): number | undefined {
  const array = elementsIn(input, slot);
  const start = array.byteOffset - input.byteOffset - slot.offset;
  const after = bytesIn(actual, slot.offset, slot.bytes);
  const at = bytesIn(input, slot.offset, slot.bytes).findIndex(
    (byte, offset) => byte !== after[offset] && (offset < start || offset >= start + array.byteLength),
  );
  return at < 0 ? undefined : Math.floor((at - start) / bytesOf(slot.element));
}

function remarkOn(slot: Slot, expected: Lane, actual: Lane, leeway: Leeway | undefined): string {
  const { element } = slot;
  if (isMask(slot) || !isFloat(element) || ![expected, actual].every(Number.isFinite)) return "";
  const ulps = ulpsBetween(element, Number(expected), Number(actual));
  if (ulps === 0 || ulps > 10_000) return "";
  return ` (${ulps} ULP away, ${leeway ? `beyond ${describeLeeway(leeway)}` : "and it declares no `tolerance`"})`;
}

function describeStatus(frame: Frame): string | undefined {
  const status = frame.getUint32(0, true);
  if (status === STATUS.returned) return undefined;
  if (status === STATUS.malformed) return formatLane("f64", frame.getFloat64(MALFORMED_OFFSET, true));
  const [name] = Object.entries(STATUS).find(([, code]) => code === status) ?? ["trapped"];
  return name === "trapped" ? "a trap" : `${name === "Error" ? "an" : "a"} ${name}`;
}

function describeLane(value: Lane, slot: Slot): string {
  if (isMask(slot) || slot.role === "boolean") {
    return value === 0n || value === 1n
      ? String(value === 1n)
      : `neither true nor false (${isMask(slot) ? -value : value})`;
  }
  return formatLane(slot.element, value);
}

export function describeSlot(frame: Frame, slot: Slot): string {
  const all = lanesIn(frame, slot);
  const lanes = slot.form === "bits" ? all.slice(0, Math.max(slot.count, all.lastIndexOf(1n) + 1)) : all;
  const text = lanes.map((lane) => (isMask(slot) ? String(lane) : describeLane(lane, slot))).join(", ");
  return slot.role === "register" || slot.role === "array" || isMask(slot) ? `[${text}]` : text;
}
