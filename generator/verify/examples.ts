import { type Lane, toLane } from "../../runtime/lanes.js";
import { type Layout, type Slot, STATUS } from "../../templates/testing/protocol.js";
import { groupBy } from "../model/collections.js";
import type { Example, ExampleValue } from "../model/definitions.js";
import { attempt, type Diagnostic, error, Fault } from "../model/diagnostic.js";
import { type ElementType, isFloat } from "../model/element-types.js";
import { type Instance, limitOfImmediate, resolveType } from "../model/library.js";
import { describeParameters, parametersFor } from "../model/signature.js";
import { counted } from "../model/wording.js";
import { type CallShape, passedParameters } from "./call-shapes.js";
import {
  type Format,
  type Frame,
  frameAt,
  isMask,
  lanesOf,
  layOut,
  placeArray,
  writeLanes,
  writeMask,
} from "./frames.js";

/** The width at which an example's result holds, unless it names another. */
export const EXAMPLE_BITS = 128;

export interface ExampleCases {
  readonly shape: CallShape;
  readonly layout: Layout;
  readonly inputs: Uint8Array<ArrayBuffer>;
  /** Writes the example's result into a frame. Absent at other widths, where the example gives only inputs. */
  readonly stateResult?: (frame: Frame, index: number) => void;
}

const itemsOf = (value: ExampleValue): readonly (number | boolean | string)[] => [value].flat();

/** The example as calls of an instance, or nothing if it is about other instances, or lanes that this width lacks. */
export function casesOfExample(example: Example, instance: Instance, format: Format): ExampleCases | undefined {
  const { primitive } = instance;
  const fault = (message: string): Fault => new Fault(error("test/example", message, example.location));
  const params = parametersFor(primitive, example.args.length);
  if (!params) {
    throw fault(
      `This has ${counted(example.args.length, "argument")}, but \`${primitive.functor}\` takes ${describeParameters(primitive)}.`,
    );
  }
  const given = [...params, ...primitive.params.slice(params.length).filter(({ variadic }) => !variadic)].map(
    (param, position) => ({ param, value: example.args[position] ?? param.default ?? 0 }),
  );
  const second = given.find(({ param }) => param.role === "type")?.value;
  if (second !== undefined && !primitive.second?.types.some((type) => type === second)) {
    throw fault(`\`${second}\` is not one of the second types of \`${primitive.functor}\`.`);
  }
  if (!example.types.includes(instance.type) || second !== instance.to) return undefined;

  const lanes = lanesOf(format.bits, instance.type);
  const immediates = given.filter(({ param }) => param.role === "immediate");
  for (const { param, value } of immediates) {
    if (!Number.isInteger(Number(value)) || (param.below !== undefined && Number(value) < 0)) {
      throw fault(`\`${value}\` is not a value of the immediate \`${param.name}\`. Use an integer in its range.`);
    }
  }
  if (immediates.some(({ param, value }) => Number(value) >= (limitOfImmediate(param, instance, lanes) ?? Infinity)))
    return undefined;
  const shape: CallShape = {
    instance,
    immediates: new Map(immediates.map(({ param, value }) => [param.name, Number(value)])),
    restCount: given.filter(({ param }) => param.variadic).length,
  };
  const passed = given.filter(({ param }) => param.role !== "type" && param.role !== "immediate");
  const longest = (role: (name: string) => boolean): number =>
    Math.max(1, ...passed.filter(({ param }) => role(param.role)).map(({ value }) => itemsOf(value).length));
  const layout = layOut(
    shape,
    format,
    longest((role) => role === "array"),
  );

  // A list that is longer than a vector takes several calls, if the result is a list of lanes too.
  const isLaneByLane = example.bits === undefined && layout.result?.count === lanes && Array.isArray(example.result);
  const count = isLaneByLane ? Math.ceil(longest((role) => role !== "array") / lanes) : 1;
  const write = (frame: Frame, slot: Slot, type: ElementType, value: ExampleValue, index: number): void => {
    const items = itemsOf(value);
    const itemAt = (lane: number) => items[(index * slot.count + lane) % items.length] ?? 0;
    if (slot.role === "array") {
      placeArray(frame, slot, 0, Math.min(items.length, slot.count));
      writeLanes(frame, slot, (at) => parseLane(items[at] ?? 0, type, fault));
    } else if (slot.role === "imask" && typeof value !== "boolean" && !Array.isArray(value)) {
      writeMask(frame, slot, (lane) => ((BigInt(parseLane(itemAt(0), "u64", fault)) >> BigInt(lane)) & 1n) === 1n);
    } else if (isMask(slot)) {
      writeMask(frame, slot, (lane) => Boolean(parseLane(itemAt(lane), "i32", fault)));
    } else {
      writeLanes(frame, slot, (lane) => parseLane(itemAt(lane), slot.role === "element" ? type : slot.element, fault));
    }
  };

  const inputs = new Uint8Array(count * layout.frameBytes);
  const types = passedParameters(shape).map(({ of }) => resolveType(instance, of));
  for (let index = 0; index < count; index++) {
    for (const [position, slot] of layout.params.entries()) {
      write(frameAt(inputs, layout, index), slot, types[position] ?? slot.element, passed[position]?.value ?? 0, index);
    }
  }
  if (format.bits !== (example.bits ?? EXAMPLE_BITS)) return { shape, layout, inputs };

  // The result of a primitive that returns nothing is the array that it wrote to.
  const outcome = layout.result ?? layout.params[passed.findIndex(({ param }) => param.writable)];
  const stateResult = (frame: Frame, index: number): void => {
    frame.setUint32(0, example.result === "RangeError" ? STATUS.RangeError : STATUS.returned, true);
    if (!outcome || example.result === "RangeError") return;
    if (outcome.form === "bits") new Uint8Array(frame.buffer, frame.byteOffset + outcome.offset, outcome.bytes).fill(0);
    write(
      frame,
      outcome,
      primitive.returns ? resolveType(instance, primitive.returns.of) : outcome.element,
      example.result,
      index,
    );
  };
  return { shape, layout, inputs, stateResult };
}

/** The faults in how the examples are written. Whether their results are right takes a run. */
export function checkExamples(instances: readonly Instance[]): readonly Diagnostic[] {
  const diagnostics: Diagnostic[] = [];
  for (const [{ functor, examples }, own] of groupBy(instances, ({ primitive }) => primitive)) {
    for (const example of examples) {
      const applies = attempt(diagnostics, () => own.filter((instance) => writeOut(example, instance)).length > 0);
      // An example with no types has had its fault reported.
      if (applies !== false || example.types.length === 0) continue;
      const message = `This would never run: no type of \`${functor}\` takes these immediates or this second type.`;
      diagnostics.push(error("test/example", message, example.location));
    }
  }
  return diagnostics;
}

/** Reads every value of the example. False if it is not about the instance. */
function writeOut(example: Example, instance: Instance): boolean {
  const cases = casesOfExample(example, instance, { bits: example.bits ?? EXAMPLE_BITS, masksAsBits: true });
  if (!cases) return false;
  const { inputs, layout, stateResult } = cases;
  for (let index = 0; index * layout.frameBytes < inputs.length; index++) {
    stateResult?.(frameAt(inputs, layout, index), index);
  }
  return true;
}

function parseLane(item: number | boolean | string, type: ElementType, fault: (message: string) => Fault): Lane {
  if (typeof item !== "string") return toLane(type, Number(item));
  const [, sign, digits] = /^([+-]?)(\d+|0x[\da-f]+|0b[01]+)n?$/i.exec(item) ?? [];
  if (digits && !isFloat(type)) return toLane(type, sign === "-" ? -BigInt(digits) : BigInt(digits));
  if (item !== "NaN" && (item.trim() === "" || Number.isNaN(Number(item)))) {
    throw fault(`\`${item}\` is not a number. Text can be "NaN", "Infinity", "-Infinity", "-0" or a long integer.`);
  }
  return toLane(type, Number(item));
}
