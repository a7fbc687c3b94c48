// Hand-written WebAssembly SIMD, in AssemblyScript: the peer for the Wasm targets. Arrays are addresses, nothing is
// checked, and each loop has as many accumulators as helped.

function total(v: v128): f32 {
  const pairs = f32x4.add(v, f32x4.shuffle(v, v, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

export function dot(a: usize, b: usize, n: usize): f32 {
  let s0 = f32x4.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  const end = a + n * 4;
  for (; a + 64 <= end; a += 64, b += 64) {
    s0 = f32x4.add(s0, f32x4.mul(v128.load(a), v128.load(b)));
    s1 = f32x4.add(s1, f32x4.mul(v128.load(a, 16), v128.load(b, 16)));
    s2 = f32x4.add(s2, f32x4.mul(v128.load(a, 32), v128.load(b, 32)));
    s3 = f32x4.add(s3, f32x4.mul(v128.load(a, 48), v128.load(b, 48)));
  }
  let result = total(f32x4.add(f32x4.add(s0, s1), f32x4.add(s2, s3)));
  for (; a < end; a += 4, b += 4) result += load<f32>(a) * load<f32>(b);
  return result;
}

export function cosine(a: usize, b: usize, n: usize): f64 {
  let ab0 = f32x4.splat(0);
  let ab1 = ab0;
  let aa0 = ab0;
  let aa1 = ab0;
  let bb0 = ab0;
  let bb1 = ab0;
  const end = a + n * 4;
  for (; a + 32 <= end; a += 32, b += 32) {
    const x0 = v128.load(a);
    const y0 = v128.load(b);
    const x1 = v128.load(a, 16);
    const y1 = v128.load(b, 16);
    ab0 = f32x4.add(ab0, f32x4.mul(x0, y0));
    aa0 = f32x4.add(aa0, f32x4.mul(x0, x0));
    bb0 = f32x4.add(bb0, f32x4.mul(y0, y0));
    ab1 = f32x4.add(ab1, f32x4.mul(x1, y1));
    aa1 = f32x4.add(aa1, f32x4.mul(x1, x1));
    bb1 = f32x4.add(bb1, f32x4.mul(y1, y1));
  }
  let ab = total(f32x4.add(ab0, ab1));
  let aa = total(f32x4.add(aa0, aa1));
  let bb = total(f32x4.add(bb0, bb1));
  for (; a < end; a += 4, b += 4) {
    const x = load<f32>(a);
    const y = load<f32>(b);
    ab += x * y;
    aa += x * x;
    bb += y * y;
  }
  return 1 - f64(ab) / sqrt(f64(aa) * f64(bb));
}

export function sum(a: usize, n: usize): f32 {
  let s0 = f32x4.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  const end = a + n * 4;
  for (; a + 64 <= end; a += 64) {
    s0 = f32x4.add(s0, v128.load(a));
    s1 = f32x4.add(s1, v128.load(a, 16));
    s2 = f32x4.add(s2, v128.load(a, 32));
    s3 = f32x4.add(s3, v128.load(a, 48));
  }
  let result = total(f32x4.add(f32x4.add(s0, s1), f32x4.add(s2, s3)));
  for (; a < end; a += 4) result += load<f32>(a);
  return result;
}

export function add(out: usize, a: usize, b: usize, n: usize): void {
  const end = a + n * 4;
  for (; a + 64 <= end; a += 64, b += 64, out += 64) {
    v128.store(out, f32x4.add(v128.load(a), v128.load(b)));
    v128.store(out, f32x4.add(v128.load(a, 16), v128.load(b, 16)), 16);
    v128.store(out, f32x4.add(v128.load(a, 32), v128.load(b, 32)), 32);
    v128.store(out, f32x4.add(v128.load(a, 48), v128.load(b, 48)), 48);
  }
  for (; a < end; a += 4, b += 4, out += 4) store<f32>(out, load<f32>(a) + load<f32>(b));
}

/** exp(x) = 2^k · exp(r), within 1 ULP. 2^k is applied in halves, which keeps subnormal results. */
export function exp(out: usize, a: usize, n: usize): void {
  const end = a + n * 4;
  // Adding this rounds, and leaves k plus twice the exponent's bias in the low bits.
  const rounder = f32x4.splat(8388862);
  for (; a + 16 <= end; a += 16, out += 16) {
    const x = f32x4.pmin(f32x4.pmax(v128.load(a), f32x4.splat(-110)), f32x4.splat(110));
    const biased = f32x4.add(f32x4.mul(x, f32x4.splat(Mathf.LOG2E)), rounder);
    const k = f32x4.sub(biased, rounder);
    const high = f32x4.sub(x, f32x4.mul(k, f32x4.splat(0.69314575)));
    const low = f32x4.mul(k, f32x4.splat(-1.4286068e-6));
    const r = f32x4.add(high, low);
    const r2 = f32x4.mul(r, r);
    const p01 = f32x4.add(f32x4.mul(r, f32x4.splat(0.16666521)), f32x4.splat(0.49999994));
    const p23 = f32x4.add(f32x4.mul(r, f32x4.splat(0.008368667)), f32x4.splat(0.04166826));
    const p = f32x4.add(f32x4.mul(f32x4.add(f32x4.mul(r2, f32x4.splat(0.0013821184)), p23), r2), p01);
    const y = f32x4.add(f32x4.add(f32x4.add(f32x4.mul(p, r2), low), high), f32x4.splat(1));
    const half = i32x4.shr_u(biased, 1);
    v128.store(out, f32x4.mul(f32x4.mul(y, i32x4.shl(half, 23)), i32x4.shl(i32x4.sub(biased, half), 23)));
  }
  for (; a < end; a += 4, out += 4) store<f32>(out, Mathf.exp(load<f32>(a)));
}

/** Counts in bytes, and empties them into a total before they can overflow. */
export function count(a: usize, n: usize, value: u8): i32 {
  const wanted = i8x16.splat(value);
  const end = a + n;
  let totals = i32x4.splat(0);
  while (a + 64 <= end) {
    const stop = min(end, a + 64 * 127);
    let c0 = i8x16.splat(0);
    let c1 = c0;
    for (; a + 64 <= stop; a += 64) {
      c0 = i8x16.sub(c0, i8x16.add(i8x16.eq(v128.load(a), wanted), i8x16.eq(v128.load(a, 16), wanted)));
      c1 = i8x16.sub(c1, i8x16.add(i8x16.eq(v128.load(a, 32), wanted), i8x16.eq(v128.load(a, 48), wanted)));
    }
    const pairs = i16x8.add(i16x8.extadd_pairwise_i8x16_u(c0), i16x8.extadd_pairwise_i8x16_u(c1));
    totals = i32x4.add(totals, i32x4.extadd_pairwise_i16x8_u(pairs));
  }
  totals = i32x4.add(totals, i32x4.shuffle(totals, totals, 2, 3, 0, 1));
  let result = i32x4.extract_lane(totals, 0) + i32x4.extract_lane(totals, 1);
  for (; a + 16 <= end; a += 16) result += popcnt(i8x16.bitmask(i8x16.eq(v128.load(a), wanted)));
  for (; a < end; a++) result += i32(load<u8>(a) === value);
  return result;
}

/** For each mask of four lanes, the shuffle that moves the selected ones to the front. */
const SHUFFLES = memory.data(256, 16);
for (let mask = 0; mask < 16; mask++) {
  let place = SHUFFLES + mask * 16;
  for (let lane = 0; lane < 4; lane++) {
    if (((mask >> lane) & 1) === 0) continue;
    store<u32>(place, 0x03020100 + lane * 0x04040404);
    place += 4;
  }
}

/** Stores whole vectors, so it may write past the elements that it keeps, though never past `n`. */
export function filter(out: usize, a: usize, n: usize, low: f32, high: f32): i32 {
  const lows = f32x4.splat(low);
  const highs = f32x4.splat(high);
  const end = a + n * 4;
  let next = out;
  for (; a + 16 <= end; a += 16) {
    const x = v128.load(a);
    const mask = i32x4.bitmask(v128.and(f32x4.ge(x, lows), f32x4.le(x, highs)));
    v128.store(next, i8x16.swizzle(x, v128.load(SHUFFLES + mask * 16)));
    next += popcnt(mask) * 4;
  }
  for (; a < end; a += 4) {
    const x = load<f32>(a);
    store<f32>(next, x);
    if (x >= low && x <= high) next += 4;
  }
  return i32((next - out) >> 2);
}

function squaredLength(x: v128, y: v128, z: v128, fromX: v128, fromY: v128, fromZ: v128): v128 {
  const dx = f32x4.sub(x, fromX);
  const dy = f32x4.sub(y, fromY);
  const dz = f32x4.sub(z, fromZ);
  return f32x4.add(f32x4.mul(dx, dx), f32x4.add(f32x4.mul(dy, dy), f32x4.mul(dz, dz)));
}

function quarterEnergy(squared: v128): v128 {
  const inverse = f32x4.div(f32x4.splat(1), squared);
  const sixth = f32x4.mul(f32x4.mul(inverse, inverse), inverse);
  return f32x4.mul(sixth, f32x4.sub(sixth, f32x4.splat(1)));
}

export function particles(x: usize, y: usize, z: usize, n: usize, cutoff: f32): f64 {
  const limit = f32x4.splat(cutoff * cutoff);
  let result: f64 = 0;
  for (let i: usize = 0; i < n * 4; i += 4) {
    const ownX = v128.load32_splat(x + i);
    const ownY = v128.load32_splat(y + i);
    const ownZ = v128.load32_splat(z + i);
    let energy = f32x4.splat(0);
    let j: usize = 0;
    for (; j + 32 <= i; j += 32) {
      const first = squaredLength(v128.load(x + j), v128.load(y + j), v128.load(z + j), ownX, ownY, ownZ);
      const second = squaredLength(v128.load(x + j, 16), v128.load(y + j, 16), v128.load(z + j, 16), ownX, ownY, ownZ);
      const firstNear = f32x4.lt(first, limit);
      const secondNear = f32x4.lt(second, limit);
      if (!v128.any_true(v128.or(firstNear, secondNear))) continue;
      energy = f32x4.add(energy, v128.and(firstNear, quarterEnergy(first)));
      energy = f32x4.add(energy, v128.and(secondNear, quarterEnergy(second)));
    }
    let rest = total(energy);
    for (; j < i; j += 4) {
      const dx = load<f32>(x + j) - load<f32>(x + i);
      const dy = load<f32>(y + j) - load<f32>(y + i);
      const dz = load<f32>(z + j) - load<f32>(z + i);
      const squared = dx * dx + dy * dy + dz * dz;
      if (squared >= cutoff * cutoff) continue;
      const sixth = f32(1) / (squared * squared * squared);
      rest += sixth * (sixth - 1);
    }
    result += rest;
  }
  return 4 * result;
}

/** Tiles of four rows by two vectors, and one vector at the edge. `m` and `n` are multiples of 4. */
export function matmul(c: usize, a: usize, b: usize, m: usize, k: usize, n: usize): void {
  const rowA = k * 4;
  const rowB = n * 4;
  for (let row: usize = 0; row < m; row += 4) {
    const a0 = a + row * rowA;
    const a1 = a0 + rowA;
    const a2 = a1 + rowA;
    const a3 = a2 + rowA;
    let column: usize = 0;
    for (; column + 32 <= rowB; column += 32) {
      let left0 = f32x4.splat(0);
      let left1 = left0;
      let left2 = left0;
      let left3 = left0;
      let right0 = left0;
      let right1 = left0;
      let right2 = left0;
      let right3 = left0;
      for (let p: usize = 0, inB = b + column; p < rowA; p += 4, inB += rowB) {
        const left = v128.load(inB);
        const right = v128.load(inB, 16);
        let factor = v128.load32_splat(a0 + p);
        left0 = f32x4.add(left0, f32x4.mul(factor, left));
        right0 = f32x4.add(right0, f32x4.mul(factor, right));
        factor = v128.load32_splat(a1 + p);
        left1 = f32x4.add(left1, f32x4.mul(factor, left));
        right1 = f32x4.add(right1, f32x4.mul(factor, right));
        factor = v128.load32_splat(a2 + p);
        left2 = f32x4.add(left2, f32x4.mul(factor, left));
        right2 = f32x4.add(right2, f32x4.mul(factor, right));
        factor = v128.load32_splat(a3 + p);
        left3 = f32x4.add(left3, f32x4.mul(factor, left));
        right3 = f32x4.add(right3, f32x4.mul(factor, right));
      }
      const inC = c + row * rowB + column;
      storePair(inC, left0, right0);
      storePair(inC + rowB, left1, right1);
      storePair(inC + 2 * rowB, left2, right2);
      storePair(inC + 3 * rowB, left3, right3);
    }
    if (column < rowB) edgeTile(c + row * rowB + column, a0, b + column, rowA, rowB);
  }
}

function storePair(at: usize, left: v128, right: v128): void {
  v128.store(at, left);
  v128.store(at, right, 16);
}

function edgeTile(c: usize, a: usize, b: usize, rowA: usize, rowB: usize): void {
  let s0 = f32x4.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  for (const end = a + rowA; a < end; a += 4, b += rowB) {
    const span = v128.load(b);
    s0 = f32x4.add(s0, f32x4.mul(v128.load32_splat(a), span));
    s1 = f32x4.add(s1, f32x4.mul(v128.load32_splat(a + rowA), span));
    s2 = f32x4.add(s2, f32x4.mul(v128.load32_splat(a + 2 * rowA), span));
    s3 = f32x4.add(s3, f32x4.mul(v128.load32_splat(a + 3 * rowA), span));
  }
  v128.store(c, s0);
  v128.store(c + rowB, s1);
  v128.store(c + 2 * rowB, s2);
  v128.store(c + 3 * rowB, s3);
}
