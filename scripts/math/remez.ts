import type { Decimal } from "decimal.js";
import { present } from "../../generator/model/collections.js";
import { exactly, Precise } from "./precise.js";

/** A polynomial to find: the one for which the largest `weight × |polynomial − value|` is least. */
export interface Approximation {
  readonly interval: readonly [number, number];
  readonly terms: number;
  sample(x: Decimal): { readonly value: Decimal; readonly weight: Decimal };
}

export interface Fit {
  /** From the constant term up. */
  readonly coefficients: readonly number[];
  /** The largest weighted error, with the coefficients as rounded. */
  readonly error: number;
}

interface Point {
  readonly x: Decimal;
  readonly value: Decimal;
  readonly weight: Decimal;
}

const POINTS_PER_TERM = 24;
const MOST_EXCHANGES = 100;
const NEARLY_LEVEL = 1.001;

/** Rounds one coefficient at a time and fits the rest again, so that they make up for its rounding. */
export function fitPolynomial({ interval, terms, sample }: Approximation, round: (x: number) => number): Fit {
  let points = chebyshevNodes(interval, terms * POINTS_PER_TERM).map((x): Point => ({ x, ...sample(x) }));
  const coefficients: number[] = [];
  for (let left = terms; left > 0; left--) {
    const lowest = round(present(minimax(points, left)[0], "a coefficient").toNumber());
    const held = exactly(lowest);
    coefficients.push(lowest);
    points = points.map(({ x, value, weight }) => ({
      x,
      value: value.minus(held).div(x),
      weight: weight.times(x.abs()),
    }));
  }
  return { coefficients, error: Math.max(...errorsOf([], points).map(Math.abs)) };
}

/** Dense at the ends, where the error turns fastest, and on neither end, where a weight may be singular. */
function chebyshevNodes([low, high]: readonly [number, number], count: number): Decimal[] {
  const step = Precise.acos(-1).div(2 * count);
  return Array.from({ length: count }, (_, index) =>
    step
      .times(index + 0.5)
      .sin()
      .pow(2)
      .times(high - low)
      .plus(low),
  );
}

/** The Remez exchange over a grid: level the error on some points, then move them to where it peaks. */
function minimax(points: readonly Point[], terms: number): Decimal[] {
  let nodes = Array.from({ length: terms + 1 }, (_, k) => Math.floor(((k + 0.4) / (terms + 1)) * points.length));
  for (let exchange = 0; exchange < MOST_EXCHANGES; exchange++) {
    const coefficients = level(nodes.map((index) => present(points[index], "a point")));
    const errors = errorsOf(coefficients, points);
    const levelled = Math.min(...nodes.map((index) => Math.abs(present(errors[index], "an error"))));
    if (errors.every((error) => Math.abs(error) <= NEARLY_LEVEL * levelled)) return coefficients;
    nodes = alternatingPeaks(errors, levelled, nodes.length);
  }
  throw new Error(`The Remez exchange did not settle for ${terms} terms.`);
}

function errorsOf(coefficients: readonly Decimal[], points: readonly Point[]): number[] {
  return points.map(({ x, value, weight }) =>
    coefficients
      .reduceRight((sum, coefficient) => sum.times(x).plus(coefficient), new Precise(0))
      .minus(value)
      .times(weight)
      .toNumber(),
  );
}

/** The polynomial whose weighted error has one size at all the nodes, with alternating signs. */
function level(nodes: readonly Point[]): Decimal[] {
  const rows = nodes.map(({ x, value, weight }, position) => [
    ...nodes.slice(1).map((_, power) => x.pow(power)),
    Precise.div(position % 2 === 0 ? 1 : -1, weight),
    value,
  ]);
  return solve(rows).slice(0, -1);
}

/** Gaussian elimination. Each row ends with its right-hand side. */
function solve(rows: readonly (readonly Decimal[])[]): Decimal[] {
  const first = (row: readonly Decimal[]): Decimal => present(row[0], "an entry");
  const [pivot, ...others] = rows.toSorted((a, b) => first(b).abs().comparedTo(first(a).abs()));
  if (!pivot) return [];
  const unit = pivot.slice(1).map((entry) => entry.div(first(pivot)));
  const at = (column: number): Decimal => present(unit[column], "an entry");
  const rest = solve(
    others.map((row) => row.slice(1).map((entry, column) => entry.minus(first(row).times(at(column))))),
  );
  return [rest.reduce((sum, unknown, column) => sum.minus(unknown.times(at(column))), at(rest.length)), ...rest];
}

/** The index of the largest error in each run of one sign, less the smaller ends if there are too many. */
function alternatingPeaks(errors: readonly number[], levelled: number, count: number): number[] {
  const peaks: { index: number; error: number }[] = [];
  for (const [index, error] of errors.entries()) {
    // A peak below the present level would be a step back, and the exchange could cycle.
    if (Math.abs(error) < levelled) continue;
    const last = peaks.at(-1);
    if (!last || last.error < 0 !== error < 0) peaks.push({ index, error });
    else if (Math.abs(error) > Math.abs(last.error)) Object.assign(last, { index, error });
  }
  const sizeAt = (position: number): number => Math.abs(present(peaks.at(position), "a peak").error);
  while (peaks.length > count) peaks.splice(sizeAt(0) < sizeAt(-1) ? 0 : -1, 1);
  return peaks.map(({ index }) => index);
}
