import { errorOf, truthOfSingle, unitOf } from "./errors.js";
import type { MathFunction } from "./functions.js";
import type { Kernel, Worst } from "./measure.js";

// Runs kernels on every f32. Asking the oracle four billion times would take most of the time, so in a block of
// neighbours where the function is smooth, a cubic through its values finds the few results that could be the worst.

export interface Coverage {
  /** `[k, n]`: every nth block, from the kth. */
  readonly slice: readonly [number, number];
  /** Leaves out the finite blocks that start at this magnitude or above. */
  readonly below: number;
}

/** A block lies in one binade, so its values are evenly spaced. */
const BLOCK = 4096;
const THIRD = (BLOCK - 1) / 3;
/** The cubic's four nodes, and between them the places where it strays the most. */
const SAMPLES = [0, THIRD, 2 * THIRD, 3 * THIRD, 521, 2048, 3574];
/** How far the cubic may stray, as a share of the function's bound. */
const SLACK = 2 ** -10;

/** An error below this share of the bound is never the worst. */
const HARMLESS = 1 / 8;

const bits = new Int32Array(BLOCK);
const x = new Float32Array(bits.buffer);
const out = new Float32Array(BLOCK);
const outBytes = Buffer.from(out.buffer);
const expected = new Float64Array(BLOCK);
const at = (array: ArrayLike<number>, index: number): number => array[index] ?? NaN;

export function sweepSingles(
  math: MathFunction,
  kernels: readonly Kernel[],
  { slice: [part, parts], below }: Coverage,
): Worst[] {
  const runs = kernels.map((kernel): Worst & { kernel: Kernel } => ({ kernel, error: 0, input: [0, 0] }));
  for (let block = part - 1; block < 2 ** 32 / BLOCK; block += parts) {
    bits[0] = block * BLOCK;
    if (Math.abs(at(x, 0)) >= below && Number.isFinite(x[0])) continue;
    fillInputs(at(bits, 0));
    const samples = SAMPLES.map((index) => math.double(at(x, index), 0));
    let check: ((worst: Worst) => void) | undefined;
    for (const run of runs) {
      run.kernel(out, x, x);
      if (isRightlyFlat(samples)) continue;
      check ??= checkByCubic(math, samples) ?? checkByOracle(math);
      check(run);
    }
  }
  return runs;
}

function fillInputs(first: number): void {
  for (let i = 0; i < BLOCK; i++) bits[i] = first + i;
}

/** Whether the whole block has one result, as where a function has saturated, and the oracle rounds to it. */
function isRightlyFlat(samples: readonly number[]): boolean {
  const isRight = samples.every((sample) => Object.is(Math.fround(sample), out[0]));
  return isRight && outBytes.subarray(out.BYTES_PER_ELEMENT).equals(outBytes.subarray(0, -out.BYTES_PER_ELEMENT));
}

function judge(math: MathFunction, worst: Worst, index: number, truth: number): void {
  const error = errorOf(math, "f32", at(out, index), truthOfSingle(truth));
  if (error > worst.error) Object.assign(worst, { error, input: [at(x, index), 0] });
}

function checkByOracle(math: MathFunction): (worst: Worst) => void {
  for (let i = 0; i < BLOCK; i++) expected[i] = math.double(at(x, i), 0);
  return (worst) => {
    for (let i = 0; i < BLOCK; i++) {
      // A correctly rounded result is within half a ULP, so it is never the worst.
      if (!Object.is(out[i], Math.fround(at(expected, i)))) judge(math, worst, i, at(expected, i));
    }
  };
}

/** Gives nothing where the cubic does not fit, or the results come near zero or overflow. */
function checkByCubic(math: MathFunction, samples: readonly number[]): ((worst: Worst) => void) | undefined {
  const [a = NaN, b = NaN, c = NaN, d = NaN] = samples;
  const unit = Math.min(...samples.map((sample) => unitOf(math, "f32", sample)));
  const slack = SLACK * math.bound * unit;
  fillCubic(a, b - a, (c - 2 * b + a) / 2, (d - 3 * c + 3 * b - a) / 6);
  const fits = (sample: number, position: number): boolean =>
    Math.abs(sample - at(expected, at(SAMPLES, position))) < slack / 2 &&
    sample * Math.sign(a) > 2 * math.bound * unit &&
    Number.isFinite(Math.fround(sample));
  if (!samples.every(fits)) return undefined;
  return (worst) => {
    for (let i = -1; ; ) {
      i = firstFurtherThan(Math.max(worst.error, HARMLESS * math.bound) * unit - slack, i + 1);
      if (i === BLOCK) return;
      judge(math, worst, i, math.double(at(x, i), 0));
    }
  };
}

/** Newton's form. */
function fillCubic(value: number, first: number, second: number, third: number): void {
  for (let i = 0, t = 0; i < BLOCK; i++, t += 1 / THIRD) {
    expected[i] = value + t * (first + (t - 1) * (second + (t - 2) * third));
  }
}

function firstFurtherThan(distance: number, start: number): number {
  let i = start;
  while (i < BLOCK && Math.abs(at(out, i) - at(expected, i)) <= distance) i++;
  return i;
}
