import { do_not_optimize, measure } from "mitata";

export interface Contender {
  readonly name: string;
  run(): number;
}

export interface Contest {
  readonly title: string;
  /** The first is the peer that the others are measured against. */
  readonly contenders: readonly Contender[];
  /** How far a result may be from the peer's, relative to it. */
  readonly tolerance: number;
}

/** The machine's speed drifts, so the contenders take turns, and each round gives its own ratio. */
const ROUNDS = 5;
const NANOSECONDS_PER_TURN = 100e6;

const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Checks that the contenders agree, and prints the speed of each as a ratio to the first. */
export async function runContest({ title, contenders, tolerance }: Contest): Promise<void> {
  const expected = contenders[0].run();
  for (const { name, run } of contenders) {
    const actual = run();
    if (!(Math.abs(actual - expected) <= tolerance * Math.abs(expected))) {
      throw new Error(`${title}: ${name} gives ${actual}, but ${contenders[0].name} gives ${expected}.`);
    }
  }
  const rounds: number[][] = [];
  for (let round = 0; round < ROUNDS; round++) {
    const times: number[] = [];
    for (const { run } of contenders) {
      times.push((await measure(() => do_not_optimize(run()), { min_cpu_time: NANOSECONDS_PER_TURN })).p50);
    }
    rounds.push(times);
  }
  console.log(`\n${title}`);
  for (const [position, { name }] of contenders.entries()) {
    const ratios = rounds.map((times) => times[0] / times[position]);
    const time = `${median(rounds.map((times) => times[position])).toFixed(0)} ns`;
    const spread = `${Math.min(...ratios).toFixed(2)} to ${Math.max(...ratios).toFixed(2)}`;
    console.log(`  ${name.padEnd(40)} ${time.padStart(12)} ${median(ratios).toFixed(2).padStart(7)}× (${spread})`);
  }
}
