import type { Example, ExampleValue, Parameter, Primitive } from "../model/definitions.js";
import { describeTypes, type ElementType, isFloat, isSigned } from "../model/element-types.js";
import { type Instance, resolveType } from "../model/library.js";
import { argumentsOf } from "../verify/call-shapes.js";
import { casesOfExample, EXAMPLE_BITS } from "../verify/examples.js";
import { frameAt } from "../verify/frames.js";
import { evaluateAll } from "../verify/in-process.js";
import { describeSlot } from "../verify/judge.js";
import type { Oracle } from "../verify/oracle.js";

/** A call and its result, as the site shows them. */
export interface Sample {
  readonly call: string;
  readonly result: string;
  readonly note: string;
}

/** Four lanes are the easiest to read. */
const PREFERRED_TYPES: readonly ElementType[] = ["i32", "f32", "u32", "i16", "u16", "i8", "u8", "f64", "i64", "u64"];
const OPERANDS = {
  floats: [
    [0.25, -0.5, 1, 2.5],
    [2, 4, 1, -3],
    [10, 20, 30, 40],
  ],
  signed: [
    [3, -1, 4, 2],
    [2, 7, 4, -5],
    [10, 20, 30, 40],
  ],
  unsigned: [
    [3, 1, 4, 2],
    [2, 7, 4, 1],
    [10, 20, 30, 40],
  ],
  indexes: [[3, 0, 1, 1]],
  masks: [
    [1, 0, 1, 1],
    [1, 1, 0, 0],
  ],
};
const ARRAY_LENGTHS = [6, 12, 20, 68];

/** The author's examples or, if there are none, what the reference gives for some plain arguments. */
export function samplesOf(primitive: Primitive, instances: readonly Instance[], oracle: Oracle): readonly Sample[] {
  if (primitive.examples.length > 0) return primitive.examples.map((example) => showExample(primitive, example));
  const rank = (type: ElementType | undefined): number => (type ? PREFERRED_TYPES.indexOf(type) : 0);
  const [instance] = instances.toSorted(
    (a, b) =>
      rank(a.type) - rank(b.type) || Number(a.to === a.type) - Number(b.to === b.type) || rank(a.to) - rank(b.to),
  );
  for (const length of ARRAY_LENGTHS) {
    const sample = instance && compute(instance, length, oracle);
    if (sample) return [sample];
  }
  return [];
}

function showExample({ name }: Primitive, { types, bits, args, result }: Example): Sample {
  const show = (value: ExampleValue): string =>
    Array.isArray(value) ? `[${value.map(show).join(", ")}]` : Object.is(value, -0) ? "-0" : String(value);
  const [type = "V", second] = types;
  const notes = [...(second ? [`V: ${describeTypes(types)}`] : []), ...(bits ? [`at ${bits} bits`] : [])];
  return {
    call: `${second ? "V" : type}.${name}(${args.map(show).join(", ")})`,
    result: show(result),
    note: notes.join(", "),
  };
}

/** Nothing if the call throws, as it does where the array is too short. */
function compute(instance: Instance, arrayLength: number, oracle: Oracle): Sample | undefined {
  const { primitive, type } = instance;
  const args = primitive.params.map((param) => plainArgument(param, instance, arrayLength));
  const example: Example = { types: [type], bits: EXAMPLE_BITS, args, result: 0, location: primitive.location };
  const cases = casesOfExample(example, instance, { bits: EXAMPLE_BITS, masksAsBits: true });
  if (!cases) return undefined;
  const { shape, layout, inputs } = cases;
  const { frames, death } = evaluateAll(primitive, oracle.evaluator(shape, layout, EXAMPLE_BITS), layout, inputs);
  if (death || frameAt(frames, layout, 0).getUint32(0, true) !== 0) return undefined;
  const [before, after] = [frameAt(inputs, layout, 0), frameAt(frames, layout, 0)];
  const passed = layout.params.map((slot) => describeSlot(before, slot));
  const shown = argumentsOf(shape, passed, (fixed) => String(fixed === "type" ? instance.to : fixed));
  const written = layout.params.filter((slot, at) => describeSlot(after, slot) !== passed[at]);
  const outcomes = [
    ...(layout.result ? [describeSlot(after, layout.result)] : []),
    ...written.map((slot) => `${slot.name} = ${describeSlot(after, slot)}`),
  ];
  const call = `${type}.${primitive.name}(${shown.join(", ")})`;
  return { call, result: outcomes.join(", ") || "nothing", note: `at ${EXAMPLE_BITS} bits` };
}

function plainArgument(param: Parameter, instance: Instance, arrayLength: number): ExampleValue {
  const { params } = instance.primitive;
  const { role } = param;
  if (role === "type") return instance.to ?? "";
  const type = resolveType(instance, param.of);
  const position = params.filter((other) => other.role === role).indexOf(param);
  const from = (lists: readonly (readonly number[])[]): readonly number[] => lists[position % lists.length] ?? [];
  switch (role) {
    case "register":
      if (param.of !== "own" && !isFloat(type)) return OPERANDS.indexes.flat();
      return from(isFloat(type) ? OPERANDS.floats : isSigned(type) ? OPERANDS.signed : OPERANDS.unsigned);
    case "mask":
    case "imask":
      return from(OPERANDS.masks);
    case "array":
      return Array.from({ length: arrayLength }, (_, index) => 10 + index);
    case "boolean":
      return true;
    case "index":
    case "immediate":
      return param.below === 1 ? 0 : 1;
    default:
      return role === "int" ? 2 + position : 4 + 3 * position;
  }
}
