# What the math functions share. Every step is right whether or not `mulAdd` is fused, and where a rare case takes a
# branch, the other lanes get the same bits on both sides of it.
family: math-support
helpers: |
  /** The type's own row of a constant. */
  function ofType<T extends Float, Row>(V: Simd<T>, [single, double]: readonly Row[]): Row {
    return V.bits === 32 ? single : double;
  }

  const PRECISION = [24, 53];
  const EXPONENT_BIAS = [127, 1023];
  const LEAST_NORMAL = [2 ** -126, 2 ** -1022];
  /** From here up to twice as much, floats are the integers, so an integer added to this lands in the low bits. */
  const INTEGER_BASE = [2 ** 23, 2 ** 52];

  /**
   * Estrin's scheme, whose steps overlap where each of Horner's waits for the one before. The constant term is added
   * last, so that only one rounding is as large as the result.
   */
  function polynomial<T extends Float>(V: Simd<T>, x: Vec<T>, rows: readonly (readonly number[])[]): Vec<T> {
    const row = ofType(V, rows);
    const x2 = V.mul(x, x);
    const x4 = V.mul(x2, x2);
    const x8 = V.mul(x4, x4);
    // Each sums that many terms, from the one for xᵏ up, divided by xᵏ.
    const one = (k: number) => V.splat(row[k]);
    const two = (k: number) => (k + 1 < row.length ? V.mulAdd(one(k + 1), x, one(k)) : one(k));
    const four = (k: number) => (k + 2 < row.length ? V.mulAdd(two(k + 2), x2, two(k)) : two(k));
    const eight = (k: number) => (k + 4 < row.length ? V.mulAdd(four(k + 4), x4, four(k)) : four(k));
    const sixteen = (k: number) => (k + 8 < row.length ? V.mulAdd(eight(k + 8), x8, eight(k)) : eight(k));
    const higher = row.length > 17 ? V.mulAdd(sixteen(17), V.mul(x8, x8), sixteen(1)) : sixteen(1);
    return V.mulAdd(higher, x, one(0));
  }

  /** Whether `n` is anything but an even integer or an infinity. */
  function isUneven<T extends Float>(V: Simd<T>, n: Vec<T>): Mask<T> {
    const half = V.mul(n, 0.5);
    return V.notEqual(V.floor(half), half);
  }

  /** The integer `n + bias`, in the low bits. */
  function biasedBits<T extends Float>(V: Simd<T>, n: Vec<T>, bias: number) {
    return V.reinterpret(V.add(n, ofType(V, INTEGER_BASE) + bias), V.Unsigned);
  }

  /** 2ⁿ, for an integer `n` at which that is normal. */
  function powerOfTwo<T extends Float>(V: Simd<T>, n: Vec<T>): Vec<T> {
    const U = V.Unsigned;
    return U.reinterpret(U.shiftLeft(biasedBits(V, n, ofType(V, EXPONENT_BIAS)), ofType(V, PRECISION) - 1), V);
  }

  /** By this power of two, everything has overflowed or vanished. */
  const EXPONENT_LIMIT = [160, 1100];

  /** p × 2ⁿ, for `p` near 1 and an integer `n` within the limit. Of its two steps, only the second can round. */
  function timesPowerOfTwo<T extends Float>(V: Simd<T>, p: Vec<T>, n: Vec<T>): Vec<T> {
    const U = V.Unsigned;
    // Targets with vectors this wide have an instruction for it.
    if (V.lanes * V.bits >= 512) {
      const [S, base] = [V.Signed, V.splat(1.5 * ofType(V, INTEGER_BASE))];
      return V.ldexp(p, S.sub(V.reinterpret(V.add(n, base), S), V.reinterpret(base, S)));
    }
    const both = biasedBits(V, n, 2 * ofType(V, EXPONENT_BIAS));
    const half = U.shiftRight(both, 1);
    const factor = (exponent: typeof both) => U.reinterpret(U.shiftLeft(exponent, ofType(V, PRECISION) - 1), V);
    return V.mul(V.mul(p, factor(half)), factor(U.sub(both, half)));
  }

  /** Clamps and keeps NaN, without the slow `min` and `max`. */
  function within<T extends Float>(V: Simd<T>, x: Vec<T>, low: number, high: number): Vec<T> {
    return V.minFast(V.maxFast(x, V.splat(low)), V.splat(high));
  }

  function withinSize<T extends Float>(V: Simd<T>, x: Vec<T>, size: number): Vec<T> {
    return within(V, x, -size, size);
  }

  function keepBits<T extends Float>(V: Simd<T>, x: Vec<T>, masks: readonly [number, bigint]): Vec<T> {
    const U = V.Unsigned;
    return U.reinterpret(U.and(V.reinterpret(x, U), U.splat(ofType(V, masks))), V);
  }

  /** The leading half of the significand. The product of two heads is exact without a fused multiply. */
  function headOf<T extends Float>(V: Simd<T>, x: Vec<T>): Vec<T> {
    return keepBits(V, x, [0xfffff000, 0xfffffffff8000000n]);
  }

  /** `[k, m]` with x = 2ᵏ m and `m` from √½ to √2, for a positive normal `x`. For any other, `m` is still in range. */
  function splitNormal<T extends Float>(V: Simd<T>, x: Vec<T>): [Vec<T>, Vec<T>] {
    const U = V.Unsigned;
    const one = U.splat(ofType(V, [0x3f800000, 0x3ff0000000000000n]));
    const rootHalf = U.splat(ofType(V, [0x3f3504f3, 0x3fe6a09e667f3bcdn]));
    const fractionMask = U.splat(ofType(V, [0x007fffff, 0x000fffffffffffffn]));
    const integerBase = U.splat(ofType(V, [0x4b000000, 0x4330000000000000n]));
    // This carries into the exponent just where the significand reaches √2.
    const bits = U.add(V.reinterpret(x, U), U.sub(one, rootHalf));
    const biased = U.reinterpret(U.or(U.shiftRight(bits, ofType(V, PRECISION) - 1), integerBase), V);
    return [
      V.sub(biased, ofType(V, INTEGER_BASE) + ofType(V, EXPONENT_BIAS)),
      U.reinterpret(U.add(U.and(bits, fractionMask), rootHalf), V),
    ];
  }

  /** `splitNormal` for any `x`. Where its logarithm is infinite or NaN, so is `k`. */
  function splitExponent<T extends Float>(V: Simd<T>, x: Vec<T>): [Vec<T>, Vec<T>] {
    let [k, m] = splitNormal(V, x);
    const isNormal = V.and(V.greaterEqual(x, V.splat(ofType(V, LEAST_NORMAL))), V.lessThan(x, V.splat(Infinity)));
    if (!V.all(isNormal)) {
      const [raised, significand] = splitNormal(V, V.mul(x, 2 ** ofType(V, PRECISION)));
      const isSubnormal = V.and(V.greaterThan(x, V.zero()), V.lessThan(x, V.splat(Infinity)));
      // The root is Infinity or NaN just where the logarithm is.
      const special = V.select(V.equal(x, V.zero()), V.splat(-Infinity), V.sqrt(x));
      k = V.select(isNormal, k, V.select(isSubnormal, V.sub(raised, ofType(V, PRECISION)), special));
      m = V.select(isNormal, m, significand);
    }
    return [k, m];
  }
