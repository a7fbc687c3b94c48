import { do_not_optimize, measure } from "mitata";

export interface Contender {
  readonly name: string;
  run(): number;
  /** Where `run` writes an array: a digest of it, which is compared instead of the result. */
  digest?(): number;
}

export interface Contest {
  readonly title: string;
  /** The first is the peer that the others are measured against. */
  readonly contenders: readonly Contender[];
  /** How far a result may be from the peer's, relative to it. */
  readonly tolerance: number;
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
const NANOSECONDS_PER_TURN = 15e6;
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
  const { title, contenders } = contest;
  checkAgreement(contest);
  const batches = contenders.map(warmUp);
  const timings: Record<string, number[]> = Object.fromEntries(contenders.map(({ name }) => [name, []]));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [position, { name, run }] of contenders.entries()) {
      const options = {
        min_cpu_time: NANOSECONDS_PER_TURN,
        min_samples: 3,
        gc: false,
        batch_samples: batches[position],
      };
      timings[name].push((await measure(() => do_not_optimize(run()), options)).p50);
    }
  }
  console.log(`\n${title}`);
  for (const { name } of contenders) {
    const time = `${median(timings[name]).toFixed(0)} ns`;
    console.log(
      `  ${name.padEnd(40)} ${time.padStart(12)}  ${formatRatio(ratioOf(timings[name], timings[contenders[0].name]))}`,
    );
  }
  return timings;
}

function checkAgreement({ title, contenders, tolerance }: Contest): void {
  const results = contenders.map(({ run, digest }) => {
    const result = run();
    return digest ? digest() : result;
  });
  const odd = results.findIndex((result) => !(Math.abs(result - results[0]) <= tolerance * Math.abs(results[0])));
  if (odd < 0) return;
  throw new Error(
    `${title}: ${contenders[odd].name} gives ${results[odd]}, but ${contenders[0].name} gives ${results[0]}.`,
  );
}

/** Lets the engine optimize the contender, and gives how many calls make one sample. */
function warmUp({ run }: Contender): number {
  const start = performance.now();
  let calls = 0;
  for (let batch = 1; performance.now() - start < WARM_UP_MILLISECONDS; batch *= 2) {
    for (let i = 0; i < batch; i++) run();
    calls += batch;
  }
  const nanoseconds = ((performance.now() - start) * 1e6) / calls;
  return 4 * Math.ceil(NANOSECONDS_PER_SAMPLE / nanoseconds / 4);
}
