import { cached } from "../model/collections.js";
import type { Target } from "../model/definitions.js";
import type { Location } from "../model/diagnostic.js";
import type { ElementType } from "../model/element-types.js";
import { type Instance, labelOf } from "../model/library.js";
import type { Format } from "./frames.js";
import type { Reply } from "./host-process.js";
import { firstMismatch, type Suite } from "./suite.js";

/** The first wrong call of one functor, at one type, on one target. */
export interface TestFailure {
  readonly functor: string;
  readonly target: string;
  readonly type: ElementType;
  /** The second type, as of a conversion. */
  readonly to: ElementType | null;
  readonly bits: number | "lane";
  /** The first wrong lane, or index of an array. Null if the call threw, or should have. */
  readonly lane: number | null;
  /** By the parameter's name. Values are text, since JSON has no NaN, −0 or 64-bit integer. */
  readonly inputs: Readonly<Record<string, string>>;
  readonly expected: string;
  readonly actual: string;
  readonly seed: number;
  readonly message: string;
  /** The body that ran, then the example that it contradicts, if any. */
  readonly locations: readonly Location[];
}

export interface TestedTarget {
  readonly target: string;
  /** Functors times types. */
  readonly functions: number;
  readonly calls: number;
  readonly failed: number;
  /** Functions that were not run, because the target has a declared hole there or in something that they need. */
  readonly holes: number;
}

/** What ran a suite. */
export interface Subject {
  readonly target: Target;
  readonly bits: Format["bits"];
  readonly location: Location;
  /** Words that follow the target's name in a message. */
  readonly qualifier?: string;
}

interface Tally {
  readonly tested: Set<Instance>;
  readonly failed: Set<Instance>;
  readonly holes: Set<Instance>;
  calls: number;
}

/** Gathers the outcome of a run. */
export class Report {
  readonly failures: TestFailure[] = [];
  private readonly tallies = new Map<Target, Tally>();

  constructor(private readonly seed: number) {}

  noteHole(target: Target, instance: Instance): void {
    this.tallyOf(target).holes.add(instance);
  }

  judge(suite: Suite, reply: Reply, { target, bits, location, qualifier = "" }: Subject): void {
    const { instance } = suite.shape;
    const tally = this.tallyOf(target);
    tally.tested.add(instance);
    tally.calls += reply.frames.length / suite.layout.frameBytes;
    const mismatch = tally.failed.has(instance) ? undefined : firstMismatch(suite, reply);
    if (!mismatch) return;
    tally.failed.add(instance);
    const { problem, ...found } = mismatch;
    const { example } = suite;
    this.failures.push({
      functor: instance.primitive.functor,
      target: target.name,
      type: instance.type,
      to: instance.to ?? null,
      bits,
      ...found,
      seed: this.seed,
      message: `${labelOf(instance)} on ${target.name}${qualifier}${example ? ", against its example" : ""}: ${problem}.`,
      locations: example ? [location, example.location] : [location],
    });
  }

  summaryOf(target: Target): TestedTarget {
    const { tested, failed, holes, calls } = this.tallyOf(target);
    const missing = [...holes].filter((instance) => !tested.has(instance));
    return { target: target.name, functions: tested.size, calls, failed: failed.size, holes: missing.length };
  }

  private tallyOf(target: Target): Tally {
    return cached(this.tallies, target, () => ({ tested: new Set(), failed: new Set(), holes: new Set(), calls: 0 }));
  }
}
