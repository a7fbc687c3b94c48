// @ts-nocheck: this calls internal primitives, which the declared types lack.
import {
  type ArrayOf,
  type ElementType,
  type IMask,
  type int,
  type Mask,
  type Simd,
  u8,
  type Vec,
} from "lanesmith/simd";

// How the compiler makes the primitives of `withLanes` from a target's own. Only the compiler calls these. Each takes the
// target's namespace and the fixed number of lanes, and sees a vector as the registers that hold it. Where a vector fills
// no register, the spare lanes hold anything.

type Native = Simd<ElementType>;
type Parts = readonly Vec<ElementType>[];
type Masks = readonly Mask<ElementType>[];
type Elements = ArrayOf<ElementType>;

function eachPart<Part>(V: Native, lanes: number, partFrom: (start: number) => Part): Part[] {
  return Array.from({ length: Math.ceil(lanes / V.lanes) }, (_, part) => partFrom(part * V.lanes));
}

const withoutSpare = (V: Native, lanes: number, mask: Mask<ElementType>): Mask<ElementType> =>
  lanes < V.lanes ? V.and(mask, V.firstN(lanes)) : mask;

const elementOf = (U: Native, x: number | bigint): number | bigint => (U.bits === 64 ? BigInt(x) : Number(x));

/** Whether the lanes are the half or the quarter of a register that `loadPart` and `storePart` move. */
const isPart = (V: Native, lanes: number): boolean => V.bits < 64 && (2 * lanes === V.lanes || 4 * lanes === V.lanes);

/** @fixed load */
export function load(V: Native, lanes: number, array: Elements, index: int): Parts {
  if (lanes >= V.lanes) return eachPart(V, lanes, (start) => V.load(array, index + start));
  return [isPart(V, lanes) ? V.loadPart(array, index, V.lanes / lanes / 2 - 1) : V.load(V.firstN(lanes), array, index)];
}

/** @fixed store */
export function store(V: Native, lanes: number, array: Elements, index: int, v: Parts): void {
  if (lanes >= V.lanes) eachPart(V, lanes, (start) => V.store(array, index + start, v[start / V.lanes]));
  else if (isPart(V, lanes)) V.storePart(array, index, v[0], V.lanes / lanes / 2 - 1);
  else V.store(V.firstN(lanes), array, index, v[0]);
}

/** @fixed loadPart */
export function loadPart(V: Native, lanes: number, array: Elements, index: int, quarter: number): Parts {
  const count = Math.max(1, lanes >> (1 + quarter));
  const loaded = load(V, count, array, index);
  return eachPart(V, lanes, (start) => (start < count ? loaded[start / V.lanes] : V.zero()));
}

/** @fixed storePart */
export function storePart(V: Native, lanes: number, array: Elements, index: int, v: Parts, quarter: number): void {
  store(V, Math.max(1, lanes >> (1 + quarter)), array, index, v);
}

/** @fixed maskLoad */
export function maskLoad(V: Native, lanes: number, mask: Masks, array: Elements, index: int): Parts {
  return mask.map((part, k) => V.load(withoutSpare(V, lanes, part), array, index + k * V.lanes));
}

/** @fixed maskStore */
export function maskStore(V: Native, lanes: number, mask: Masks, array: Elements, index: int, v: Parts): void {
  mask.map((part, k) => V.store(withoutSpare(V, lanes, part), array, index + k * V.lanes, v[k]));
}

/** @fixed iota */
export function iota(V: Native, lanes: number): Parts {
  return eachPart(V, lanes, (start) => (start === 0 ? V.iota() : V.add(V.iota(), V.fromInt(start))));
}

/** @fixed firstN */
export function firstN(V: Native, lanes: number, n: int): Masks {
  return eachPart(V, lanes, (start) => V.firstN(Math.max(n, 0) - start));
}

/** @fixed set */
export function set(V: Native, lanes: number, first: number | bigint, rest: readonly (number | bigint)[]): Parts {
  const elements = [first, ...rest];
  return eachPart(V, lanes, (start) =>
    V.set(...V.laneIndexes.map((lane) => elements[(start + lane) % elements.length])),
  );
}

/** @fixed extract */
export function extract(V: Native, _lanes: number, v: Parts, lane: number): number | bigint {
  return V.extract(v[Math.floor(lane / V.lanes)], lane % V.lanes);
}

/** @fixed insert */
export function insert(V: Native, _lanes: number, v: Parts, lane: number, x: number | bigint): Parts {
  return v.map((part, k) => (k === Math.floor(lane / V.lanes) ? V.insert(part, lane % V.lanes, x) : part));
}

/** @fixed any */
export function any(V: Native, lanes: number, [first, ...rest]: Masks): boolean {
  return V.any(rest.reduce((all, part) => V.or(all, part), withoutSpare(V, lanes, first)));
}

/** @fixed all */
export function all(V: Native, lanes: number, mask: Masks): boolean {
  return !any(
    V,
    lanes,
    mask.map((part) => V.not(part)),
  );
}

/** @fixed count */
export function count(V: Native, lanes: number, mask: Masks): int {
  return mask.reduce((sum, part) => sum + V.count(withoutSpare(V, lanes, part)), 0);
}

/** @fixed first */
export function first(V: Native, lanes: number, mask: Masks): int {
  return mask.reduce((found, part, k) => {
    const own = V.first(withoutSpare(V, lanes, part));
    return found >= 0 || own < 0 ? found : k * V.lanes + own;
  }, -1);
}

/** @fixed equalIMasks */
export function equalIMasks(V: Native, lanes: number, a: readonly IMask<ElementType>[], b: typeof a): boolean {
  return !any(
    V,
    lanes,
    a.map((part, k) => V.toMask(V.xor(part, b[k]))),
  );
}

/** @fixed lookup */
export function lookup(V: Native, _lanes: number, table: Elements, indexes: Parts): Parts {
  return indexes.map((part) => V.lookup(table, part));
}

/** @fixed permuteUnsigned */
export function permute(V: Native, lanes: number, [first, ...rest]: Parts, indexes: Parts): Parts {
  const U = V.Unsigned;
  const lowest = lanes < V.lanes ? V.zeroUnless(V.firstN(lanes), first) : first;
  return indexes.map((own) =>
    rest.reduce(
      (found, part, k) => V.or(found, V.permuteUnsigned(part, U.sub(own, U.fromInt((k + 1) * V.lanes)))),
      V.permuteUnsigned(lowest, own),
    ),
  );
}

/** One register, from the lanes that `sources` name among all those of some registers. */
function gatherLanes(V: Native, registers: Parts, sources: readonly number[]): Vec<ElementType> {
  const U = V.Unsigned;
  const homes = sources.map((source) => Math.floor(source / V.lanes));
  const places = sources.map((source) => source % V.lanes);
  const one = homes[0];
  const other = homes.reduce((found, home) => (found === one ? home : found), one);
  if (one === other && places.reduce((same, place, lane) => same && place === lane, true)) return registers[one];
  const indexesOf = (at: (lane: number) => number): Vec<ElementType> =>
    U.set(...sources.map((_, lane) => elementOf(U, at(lane))));
  if (homes.reduce((isThird, home) => isThird || (home !== one && home !== other), false)) {
    const from = (k: number) =>
      V.permuteUnsigned(
        registers[k],
        indexesOf((lane) => (homes[lane] === k ? places[lane] : V.lanes)),
      );
    return registers.reduce(
      (found, _, k) => (homes.reduce((isUsed, home) => isUsed || home === k, false) ? V.or(found, from(k)) : found),
      V.zero(),
    );
  }
  const size = V.bits / 8;
  if (Math.max(sources.length - 1, ...places) * size < 16) {
    const bytes = Array.from({ length: 16 }, (_, byte) => {
      const lane = Math.floor(byte / size) % sources.length;
      return (homes[lane] === one ? 0 : 16) + places[lane] * size + (byte % size);
    });
    return u8.reinterpret(
      u8.shuffleBytes(V.reinterpret(registers[one], u8), V.reinterpret(registers[other], u8), ...bytes),
      V,
    );
  }
  const indexes = indexesOf((lane) => (homes[lane] === one ? 0 : V.lanes) + places[lane]);
  return one === other
    ? V.permuteUnsigned(registers[one], indexes)
    : V.permuteTwo(registers[one], registers[other], indexes);
}

/**
 * A vector with a lane for each of `sources`, which are constant indexes among the lanes of `a` and then of `b`.
 * @fixed shuffle
 */
export function shuffle(V: Native, lanes: number, a: Parts, b: Parts, sources: readonly number[]): Parts {
  const spare = Math.max(0, V.lanes - lanes);
  const inRegisters = sources.map((source) => (source < lanes ? source : source + spare));
  const length = Math.min(sources.length, V.lanes);
  return eachPart(V, sources.length, (start) =>
    gatherLanes(
      V,
      [...a, ...b],
      Array.from({ length }, (_, lane) => inRegisters[start + lane]),
    ),
  );
}

function pick(V: Native, lanes: number, a: Parts, b: Parts, sourceOf: (lane: number) => number): Parts {
  return shuffle(
    V,
    lanes,
    a,
    b,
    Array.from({ length: lanes }, (_, lane) => sourceOf(lane)),
  );
}

/** @fixed exchangeLanes */
export function exchangeLanes(V: Native, lanes: number, v: Parts, distance: number): Parts {
  return pick(V, lanes, v, v, (lane) => lane ^ distance);
}

/** @fixed shiftIn */
export function shiftIn(V: Native, lanes: number, previous: Parts, current: Parts, count: number): Parts {
  return pick(V, lanes, previous, current, (lane) => lanes + lane - count);
}

/** @fixed interleaveLow */
export function interleaveLow(V: Native, lanes: number, a: Parts, b: Parts): Parts {
  return pick(V, lanes, a, b, (lane) => (lane >> 1) + (lane & 1) * lanes);
}

/** @fixed interleaveHigh */
export function interleaveHigh(V: Native, lanes: number, a: Parts, b: Parts): Parts {
  return pick(V, lanes, a, b, (lane) => ((lanes + lane) >> 1) + ((lanes + lane) & 1) * lanes);
}

/** @fixed evenLanes */
export function evenLanes(V: Native, lanes: number, a: Parts, b: Parts): Parts {
  return pick(V, lanes, a, b, (lane) => 2 * lane);
}

/** @fixed oddLanes */
export function oddLanes(V: Native, lanes: number, a: Parts, b: Parts): Parts {
  return pick(V, lanes, a, b, (lane) => 2 * lane + 1);
}

function widenFrom(V: Native, lanes: number, v: Parts, offset: number): Parts {
  return eachPart(V.Wide, Math.max(1, lanes / 2), (start) => {
    const [part, lane] = [v[Math.floor((offset + start) / V.lanes)], (offset + start) % V.lanes];
    if (2 * lane === V.lanes) return V.widenHigh(part);
    return V.widenLow(lane === 0 ? part : V.slideDown(part, lane));
  });
}

/** @fixed widenLow */
export function widenLow(V: Native, lanes: number, v: Parts): Parts {
  return widenFrom(V, lanes, v, 0);
}

/** @fixed widenHigh */
export function widenHigh(V: Native, lanes: number, v: Parts): Parts {
  return widenFrom(V, lanes, v, lanes >> 1);
}

/**
 * Where a register has one lane of any size, the bits are moved by shifts.
 * @fixed reinterpret
 */
export function reinterpret(V: Native, lanes: number, v: Parts, To: Native): Parts {
  if (V.lanes * V.bits === To.lanes * To.bits) return v.map((part) => V.reinterpret(part, To));
  const [From, U] = [V.Unsigned, To.Unsigned];
  const moved = (bits: Vec<ElementType>): Vec<ElementType> => {
    const x = From.extract(bits, 0);
    return U.splat(elementOf(U, V.bits === 64 ? x & 0xffffffffn : x));
  };
  const whole = v.map((part) => V.reinterpret(part, From));
  return Array.from({ length: Math.max(1, (lanes * V.bits) / To.bits) }, (_, lane) => {
    const start = Math.floor((lane * To.bits) / V.bits);
    if (To.bits < V.bits) return U.reinterpret(moved(From.shiftRight(whole[start], lane * To.bits)), To);
    const pieces = Array.from({ length: Math.min(lanes, To.bits / V.bits) }, (_, k) =>
      U.shiftLeft(moved(whole[start + k]), k * V.bits),
    );
    return U.reinterpret(
      pieces.reduce((bits, piece) => U.or(bits, piece), U.zero()),
      To,
    );
  });
}

/**
 * In these, each 64 bits of the result depend only on the same bits of the operands, so they run on each register.
 * @local dot
 * @local dotUnsigned
 * @local dotMixed
 * @local dotPairsSat
 * @local sumPairs
 * @local sumAbsDiff
 * @local mulWidenEven
 * @local mulWidenOdd
 */
export type Local = never;
