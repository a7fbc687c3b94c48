import { measure } from "mitata";

export interface Contender {
  readonly name: string;
  run(): unknown;
  /** Where `run` writes an array, or gives anything but a number: the number that is compared instead. */
  digest?(result: unknown): number;
}

export interface Contest {
  readonly title: string;
  /** The first is the peer that the others are measured against. */
  readonly contenders: readonly Contender[];
  /** How far a result may be from the peer's, relative to it. */
  readonly tolerance: number;
  readonly rounds?: number;
}

/** For each contender, its time in nanoseconds in each round. */
export type Timings = Readonly<Record<string, readonly number[]>>;

export interface Ratio {
  readonly median: number;
  readonly low: number;
  readonly high: number;
}

/** The machine's speed drifts, so the contenders take turns, and each round gives its own ratio. */
const ROUNDS = 5;
const SAMPLING = { min_cpu_time: 15e6, min_samples: 3, gc: false, warmup_samples: 0 };
const NANOSECONDS_PER_SAMPLE = 100e3;
const WARM_UP_MILLISECONDS = 40;

export const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

/** How many times faster the contender was than the peer. */
export function ratioOf(contender: readonly number[], peer: readonly number[]): Ratio {
  const ratios = peer.map((time, round) => time / contender[round]);
  return { median: median(ratios), low: Math.min(...ratios), high: Math.max(...ratios) };
}

export function formatRatio({ median, low, high }: Ratio): string {
  const figure = (value: number): string => value.toFixed(value < 10 ? 2 : 1);
  return `${figure(median)}× (${figure(low)} to ${figure(high)})`;
}

/** Checks that the contenders agree, and prints the speed of each as a ratio to the first. */
export async function runContest(contest: Contest): Promise<Timings> {
  const timings = await timeContest(contest);
  const peer = timings[contest.contenders[0].name];
  console.log(`\n${contest.title}`);
  for (const [name, times] of Object.entries(timings)) {
    const time = `${median(times).toFixed(median(times) < 100 ? 1 : 0)} ns`;
    console.log(`  ${name.padEnd(40)} ${time.padStart(12)}  ${formatRatio(ratioOf(times, peer))}`);
  }
  return timings;
}

/** Checks that the contenders agree, and times them. */
export async function timeContest(contest: Contest): Promise<Timings> {
  const { contenders, rounds = ROUNDS } = contest;
  checkAgreement(contest);
  const batches = contenders.map(batchOf);
  const timings: Record<string, number[]> = Object.fromEntries(contenders.map(({ name }) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const [position, { name }] of contenders.entries()) {
      const { repeat, calls } = batches[position];
      const { p50 } = await measure(() => repeat(calls), SAMPLING);
      timings[name].push(p50 / calls);
    }
  }
  return timings;
}

function checkAgreement({ title, contenders, tolerance }: Contest): void {
  const results = contenders.map(({ run, digest }) => {
    const result = run();
    return digest ? digest(result) : Number(result);
  });
  const odd = results.findIndex((result) => !(Math.abs(result - results[0]) <= tolerance * Math.abs(results[0])));
  if (odd < 0) return;
  throw new Error(
    `${title}: ${contenders[odd].name} gives ${results[odd]}, but ${contenders[0].name} gives ${results[0]}.`,
  );
}

interface Batch {
  repeat(calls: number): void;
  /** How many calls make one sample. */
  readonly calls: number;
}

const sink = new Float64Array(1);
let loopCount = 0;

/** Each contender gets a loop of its own text. A shared loop would add the cost of an indirect call to every one. */
function batchOf({ run, digest }: Contender): Batch {
  const call = digest ? "run()" : "sink[0] = run()";
  const loop = `return function loop${loopCount++}(calls) { for (let i = 0; i < calls; i++) ${call}; }`;
  const repeat: Batch["repeat"] = new Function("run", "sink", loop)(run, sink);
  let calls = 1;
  for (const end = performance.now() + WARM_UP_MILLISECONDS; performance.now() < end; ) {
    const start = performance.now();
    repeat(calls);
    if ((performance.now() - start) * 1e6 < NANOSECONDS_PER_SAMPLE) calls *= 2;
  }
  return { repeat, calls };
}
