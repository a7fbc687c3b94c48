import type { Layout } from "../../templates/testing/protocol.js";
import type { LibraryCode } from "../compile/library-code.js";
import type { Example } from "../model/definitions.js";
import { attempt, type Diagnostic } from "../model/diagnostic.js";
import { type Instance, labelOf } from "../model/library.js";
import { type CallShape, shapesOf } from "./call-shapes.js";
import { makeCases } from "./cases.js";
import { casesOfExample, type ExampleCases } from "./examples.js";
import { copyOf, type Format, frameAt, lanesOf, layOut } from "./frames.js";
import type { Reply } from "./host-process.js";
import { evaluateAll } from "./in-process.js";
import { type Difference, describeSlot, findDifference } from "./judge.js";
import type { Evaluate, Oracle } from "./oracle.js";
import { Random } from "./random.js";
import { dependsOnOrder, type Leeway, leewayOf } from "./tolerance.js";

/** Calls of one shape, with what each should give. */
export interface Suite {
  readonly shape: CallShape;
  readonly layout: Layout;
  readonly inputs: Uint8Array<ArrayBuffer>;
  readonly expected: Uint8Array<ArrayBuffer>;
  /** What the reference gave. It is `expected`, unless an example states that or the reference threw. */
  readonly reference: Reply;
  readonly evaluate: Evaluate;
  readonly leeway: Leeway | undefined;
  /** The example that states the results. */
  readonly example: Example | undefined;
}

export interface SuiteContext {
  readonly oracle: Oracle;
  readonly reference: LibraryCode;
  readonly seed: number;
  readonly diagnostics: Diagnostic[];
}

export interface Mismatch extends Difference {
  readonly inputs: Readonly<Record<string, string>>;
}

/** The suites of an instance's examples, then those of its generated cases. `isBrief` makes fewer of those. */
export function suitesOf(instance: Instance, format: Format, context: SuiteContext, isBrief = false): Suite[] {
  const { oracle, reference, seed, diagnostics } = context;
  const leeway = leewayOf(instance, reference);
  const suiteOf = ({ shape, layout, inputs, stateResult }: ExampleCases, example?: Example): Suite => {
    const evaluate = oracle.evaluator(shape, layout, format.bits);
    const reply = evaluateAll(instance.primitive, evaluate, layout, inputs);
    const expected = stateResult ? reply.frames.slice() : reply.frames;
    for (let index = 0; index * layout.frameBytes < expected.length; index++)
      stateResult?.(frameAt(expected, layout, index), index);
    return { shape, layout, inputs, expected, reference: reply, evaluate, leeway, example: stateResult && example };
  };
  const examples = instance.primitive.examples.flatMap((example) => {
    const suite = attempt(diagnostics, () => {
      const cases = casesOfExample(example, instance, format);
      return cases && suiteOf(cases, example);
    });
    return suite ?? [];
  });

  const random = new Random(seed, `${labelOf(instance)} ${format.bits}`);
  const lanes = lanesOf(format.bits, instance.type);
  const shapes = shapesOf(instance, lanes, random);
  const hugeInts = reference.routines.get(instance)?.[0]?.native !== undefined;
  const plan = { lanes, random, tame: dependsOnOrder(leeway), hugeInts, isBrief: isBrief || shapes.length > 4 };
  const generated = shapes.map((shape) => {
    const layout = layOut(shape, format);
    return suiteOf({ shape, layout, inputs: makeCases({ ...plan, shape, layout }) });
  });
  return [...examples, ...generated];
}

/** The first call of the suite that the reply gets wrong. */
export function firstMismatch(suite: Suite, { frames, death }: Reply): Mismatch | undefined {
  const { layout, expected, evaluate, leeway } = suite;
  if (death === undefined && Buffer.compare(expected, frames) === 0) return undefined;
  const { frameBytes } = layout;
  const count = Math.min(frames.length, expected.length) / frameBytes;
  const [good, found] = [Buffer.from(expected.buffer, expected.byteOffset, expected.length), frames];
  for (let index = 0; index < count; index++) {
    const [start, end] = [index * frameBytes, (index + 1) * frameBytes];
    if (good.compare(found, start, end, start, end) === 0) continue;
    const call = { layout, input: frameAt(suite.inputs, layout, index), evaluate };
    const difference = findDifference(call, frameAt(expected, layout, index), frameAt(frames, layout, index), leeway);
    if (difference) return { ...difference, inputs: inputsOf(suite, index) };
  }
  if (death === undefined) return undefined;
  return { problem: `it ${death}`, lane: null, expected: "a result", actual: "none", inputs: inputsOf(suite, count) };
}

function inputsOf({ shape, layout, inputs }: Suite, index: number): Record<string, string> {
  const frame = copyOf(frameAt(inputs, layout, index));
  return Object.fromEntries([
    ...layout.params.map((slot) => [slot.name, describeSlot(frame, slot)]),
    ...Array.from(shape.immediates, ([name, value]) => [name, String(value)]),
  ]);
}
