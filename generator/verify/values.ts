import { type Lane, toLane } from "../../runtime/lanes.js";
import { cached, unique } from "../model/collections.js";
import { bitsOf, type ElementType, type Float, integerLimits, isFloat } from "../model/element-types.js";
import type { Random } from "./random.js";

export const FLOAT_FORMATS = {
  f32: { epsilon: 2 ** -23, least: 2 ** -149, leastNormal: 2 ** -126, greatest: (2 - 2 ** -23) * 2 ** 127 },
  f64: { epsilon: 2 ** -52, least: Number.MIN_VALUE, leastNormal: 2 ** -1022, greatest: Number.MAX_VALUE },
} as const;

/** Values at which any order of operations gives the same result, or the same but for rounding. */
const TAME_EDGES = [0, -0, 1, -1, 0.5, -1.5, 3, Infinity, -Infinity, NaN];

const edges = new Map<ElementType, readonly Lane[]>();

/**
 * Where the values of one element type come from. `tame` keeps floats so near 1 that no intermediate result overflows
 * or underflows, for results that depend on the order of operations.
 */
export class Values {
  readonly edges: readonly Lane[];
  private readonly isTame: boolean;

  constructor(
    readonly type: ElementType,
    private readonly random: Random,
    tame: boolean,
  ) {
    this.isTame = tame && isFloat(type);
    this.edges = this.isTame ? TAME_EDGES : cached(edges, type, () => edgesOf(type));
  }

  edge(index: number): Lane {
    return this.edges[index % this.edges.length] ?? 0;
  }

  /** From the whole range, with every magnitude as likely as any other. */
  any(): Lane {
    const { type, random } = this;
    if (this.isTame) return this.ordinary();
    if (random.oneIn(4)) return this.nearBoundary();
    if (isFloat(type)) return this.scaled(type === "f32" ? 150 : 1075);
    const bits = bitsOf(type);
    const word = bits === 64 ? (BigInt(random.word()) << 32n) | BigInt(random.word()) : BigInt(random.word());
    return toLane(type, random.oneIn(2) ? word : BigInt.asIntN(1 + random.below(bits), word));
  }

  /** Of a size that programs commonly have, and finite. */
  ordinary(): Lane {
    return isFloat(this.type) ? this.scaled(this.isTame ? 3 : 9) : this.any();
  }

  /** An integer from 0 to `limit - 1`: a lane's index, a shift count, a value that repeats. */
  small(limit: number): Lane {
    return toLane(this.type, this.random.below(this.isTame ? Math.min(limit, 8) : limit));
  }

  /** At or beside a power of two, where carries run far, or a multiple of a half, where rounding ties. */
  private nearBoundary(): Lane {
    const { type, random } = this;
    const [exponent, step, sign] = [random.below(bitsOf(type)), random.below(3) - 1, random.oneIn(2) ? 1 : -1];
    if (!isFloat(type)) return toLane(type, BigInt(sign) * (1n << BigInt(exponent)) + BigInt(step));
    const boundary = random.oneIn(2) ? 2 ** exponent : Math.floor(random.fraction() * 2 ** exponent) / 2;
    return toLane(type, sign * boundary * (1 + step * FLOAT_FORMATS[type].epsilon));
  }

  private scaled(exponents: number): Lane {
    const { random } = this;
    const magnitude = (1 + random.fraction()) * 2 ** (random.below(2 * exponents) - exponents);
    return toLane(this.type, random.oneIn(2) ? magnitude : -magnitude);
  }
}

function edgesOf(type: ElementType): readonly Lane[] {
  if (isFloat(type)) return floatEdges(type);
  const { min, max } = integerLimits(type);
  const bits = BigInt(bitsOf(type));
  const [top, half] = [1n << (bits - 1n), 1n << (bits / 2n)];
  // Where a narrower lane, a shift count or a float's significand ends.
  const inner = [bits - 1n, bits, half / 2n - 1n, half / 2n, half - 1n, half, -half / 2n - 1n];
  const inexact = [(1n << 24n) + 1n, (1n << 53n) + 1n, (1n << 60n) + (1n << 36n) + 1n].filter((value) => value < max);
  return unique(
    [0n, 1n, 2n, -1n, -2n, min, min + 1n, max, top - 1n, top, ...inner, ...inexact].map((value) => toLane(type, value)),
  );
}

function floatEdges(type: Float): readonly Lane[] {
  const { epsilon, least, leastNormal, greatest } = FLOAT_FORMATS[type];
  const below = (value: number): number => value * (1 - epsilon / 2);
  const bothSigns = [0, 1, 0.5, 2.5, least, greatest, Infinity, 2 ** 31, 2 ** 63].flatMap((value) => [value, -value]);
  const ties = [-1.5, below(0.5), 1 / epsilon - 0.5, 1 / epsilon + 1];
  const limits = [leastNormal, leastNormal - least, below(2 ** 31), 2 ** 32, below(2 ** 63), 2 ** 64];
  return [...bothSigns, NaN, 2, ...ties, ...limits].map((value) => toLane(type, value));
}

export function edgeInts(lanes: number, bits: number): readonly number[] {
  const near = [lanes, bits, 32, 64, 256].flatMap((value) => [value - 1, value, value + 1]);
  const everyLane = Array.from({ length: Math.min(lanes, 16) }, (_, lane) => lane);
  return unique([0, 1, 2, 3, -1, -lanes, ...everyLane, ...near]);
}

export const HUGE_INTS = [2 ** 31 - 1, -(2 ** 31), 2 ** 30, 2 ** 29 + 1, 65_536];

export type MaskShape = (lane: number) => boolean;

/** Every mask of up to 8 lanes. For more: none, all, stripes, and each single lane, prefix and suffix. */
export function maskShapes(lanes: number): readonly MaskShape[] {
  if (lanes <= 8) return Array.from({ length: 2 ** lanes }, (_, bits) => (lane) => ((bits >> lane) & 1) === 1);
  const stripes = [1, 2, 4, 8].flatMap((bit): MaskShape[] => [
    (lane) => (lane & bit) === 0,
    (lane) => (lane & bit) !== 0,
  ]);
  const atEachLane = Array.from({ length: lanes }, (_, at): MaskShape[] => [
    (lane) => lane === at,
    (lane) => lane < at,
    (lane) => lane >= at,
  ]);
  return [...stripes, ...atEachLane.flat()];
}
