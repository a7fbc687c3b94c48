import { mkdtempSync } from "node:fs";
import { join } from "node:path";
import { createEnvironment } from "../compile/environment.js";
import { type Environment, Unavailable } from "../compile/lower/core/lowering.js";
import { cached, groupBy, unique } from "../model/collections.js";
import type { Target } from "../model/definitions.js";
import { error, Fault, type Location } from "../model/diagnostic.js";
import { choiceOf, type Instance, type Library } from "../model/library.js";
import { listOf } from "../model/wording.js";
import type { Backend, Probe } from "./backend.js";
import { EXAMPLE_BITS } from "./examples.js";
import type { Format } from "./frames.js";
import { runJobs } from "./host-process.js";
import { evaluateAll } from "./in-process.js";
import { lowerProbe } from "./probes.js";
import type { Report } from "./report.js";
import { type Suite, type SuiteContext, suitesOf } from "./suite.js";

export interface Run extends SuiteContext {
  readonly library: Library;
  readonly report: Report;
  /** For the hosts. */
  readonly folder: string;
  readonly onProgress: ((step: string) => void) | undefined;
}

export interface Assignment {
  readonly target: Target;
  readonly backend: Backend;
  readonly instances: ReadonlySet<Instance>;
}

/** Functions in one host: enough that starting it costs little, and few enough that their frames fit in memory. */
const BATCH_SIZE = 400;

/** Tests targets against the reference at their own widths. */
export async function testTargets(assignments: readonly Assignment[], run: Run): Promise<void> {
  const formatOf = ({ target, backend }: Assignment): Format => ({
    bits: target.bits,
    masksAsBits: backend.holdsMaskAsBits(target),
  });
  const environments = new Map<Target, Environment>();
  for (const group of groupBy(assignments, (one) => JSON.stringify(formatOf(one))).values()) {
    const format = formatOf(group[0]);
    const wanted = run.library.instances.filter(
      (instance) => run.reference.routines.has(instance) && group.some(({ instances }) => instances.has(instance)),
    );
    // By type, since the functions of one type call one another.
    const ordered = Array.from(groupBy(wanted, ({ type }) => type).values()).flat();
    for (let start = 0; start < ordered.length; start += BATCH_SIZE) {
      const names = listOf(group.map(({ target }) => target.name));
      run.onProgress?.(`testing ${names}: ${start} of ${ordered.length} functions done`);
      const suites = ordered.slice(start, start + BATCH_SIZE).flatMap((instance) => suitesOf(instance, format, run));
      await Promise.all(
        group.map((assignment) => {
          const { target, instances } = assignment;
          const environment = cached(environments, target, () => createEnvironment(run.library, target, "kernel"));
          const own = suites.filter(({ shape }) => instances.has(shape.instance));
          return runSuites(own, assignment, environment, run).catch((thrown: unknown) => noteFault(thrown, run));
        }),
      );
    }
  }
}

/** Tests the reference against the examples, and against it the portable bodies that some target uses. */
export function testReference(instances: readonly Instance[], widths: readonly number[], run: Run): void {
  const { library, reference, oracle, report } = run;
  for (const instance of instances) {
    run.onProgress?.(`testing ${reference.target.name}: ${instance.primitive.functor}`);
    const [routine] = reference.routines.get(instance) ?? [];
    if (!routine) {
      report.noteHole(reference.target, instance);
      continue;
    }
    const { portable, examples } = instance.primitive;
    const isUsed = library.targets.some((target) => choiceOf(library, target, instance).kind === "portable");
    for (const bits of unique([...examples.map((example) => example.bits ?? EXAMPLE_BITS), ...widths])) {
      for (const suite of suitesOf(instance, { bits, masksAsBits: true }, run, true)) {
        judgeReference(suite, bits, run);
        if (!portable || !routine.native || !isUsed || !widths.includes(bits) || suite.reference.death) continue;
        const reply = evaluateAll(
          instance.primitive,
          oracle.evaluator(suite.shape, suite.layout, bits, "portable"),
          suite.layout,
          suite.inputs,
        );
        const qualifier = ` (its portable body, at ${bits} bits)`;
        report.judge(suite, reply, { target: reference.target, bits, location: portable.locate(0), qualifier });
      }
    }
  }
}

function judgeReference(suite: Suite, bits: Format["bits"], { library, reference: { target }, report }: Run): void {
  const qualifier = bits === "lane" ? " (with one lane)" : ` (at ${bits} bits)`;
  report.judge(suite, suite.reference, {
    target,
    bits,
    location: bodyOf(library, target, suite.shape.instance),
    qualifier,
  });
}

async function runSuites(
  suites: readonly Suite[],
  { target, backend }: Assignment,
  environment: Environment,
  run: Run,
): Promise<void> {
  const { library, report } = run;
  const runnable = suites.flatMap((suite, index): (Probe & { suite: Suite })[] => {
    try {
      const code = lowerProbe(`probe${index}`, suite.shape, environment);
      if (!suite.reference.death) return [{ suite, layout: suite.layout, code }];
      // Only now is that a fault: a reference need not work at a width where the primitive does not exist.
      judgeReference(suite, target.bits, run);
    } catch (thrown) {
      if (thrown instanceof Unavailable) report.noteHole(target, suite.shape.instance);
      else noteFault(thrown, run);
    }
    return [];
  });
  if (runnable.length === 0) return;
  const host = await backend.buildHost(target, runnable, mkdtempSync(join(run.folder, `${target.name}-`)));
  const jobs = runnable.map(({ suite, layout }, probe) => ({
    probe,
    functor: suite.shape.instance.primitive.functor,
    frameBytes: layout.frameBytes,
    frames: suite.inputs,
  }));
  const replies = await runJobs(host, jobs);
  if (typeof replies === "string") {
    throw new Fault(error("test/host", `The code for ${target.name} does not start. It ${replies}`, target.location));
  }
  for (const [index, { suite }] of runnable.entries()) {
    const location = bodyOf(library, target, suite.shape.instance);
    const reply = replies.get(index);
    if (reply) report.judge(suite, reply, { target, bits: target.bits, location });
  }
}

function noteFault(thrown: unknown, { diagnostics }: Run): void {
  if (!(thrown instanceof Fault)) throw thrown;
  diagnostics.push(thrown.diagnostic);
}

function bodyOf(library: Library, target: Target, instance: Instance): Location {
  const choice = choiceOf(library, target, instance);
  if (choice.kind === "hole") return instance.primitive.location;
  return (choice.kind === "portable" ? choice.body : choice.definition.body).locate(0);
}
