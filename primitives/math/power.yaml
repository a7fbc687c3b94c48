family: math
uses: [math-coefficients, math-support]
helpers: |
  // xʸ = 2^(y log₂ x) magnifies the logarithm's error up to a thousand times, so that is held as a pair.
  type Pair<T extends Float> = readonly [head: Vec<T>, rest: Vec<T>];

  /** The sum of three terms that fall in size. */
  function pairOfSum<T extends Float>(V: Simd<T>, large: Vec<T>, middle: Vec<T>, small: Vec<T>): Pair<T> {
    const head = headOf(V, V.add(V.add(large, middle), small));
    return [head, V.add(V.add(V.sub(large, head), middle), small)];
  }

  /** The exact product of the heads, and the rest. */
  function product<T extends Float>(V: Simd<T>, [a, aRest]: Pair<T>, [b, bRest]: Pair<T>): [Vec<T>, Vec<T>] {
    return [V.mul(a, b), V.mulAdd(aRest, V.add(b, bRest), V.mul(a, bRest))];
  }

  /** k + log₂ m, as 2 / (3 ln 2) × s × (3 + s² + s⁴ P(s²)) for s = (m − 1) / (m + 1). */
  function preciseLog2<T extends Float>(V: Simd<T>, k: Vec<T>, m: Vec<T>): Pair<T> {
    const [above, below] = [V.sub(m, 1), V.add(m, 1)];
    const inverse = V.div(V.splat(1), below);
    const head = headOf(V, V.mul(above, inverse));
    const belowHead = headOf(V, below);
    const belowRest = V.sub(m, V.sub(belowHead, 1));
    const rest = V.mul(V.sub(V.sub(above, V.mul(head, belowHead)), V.mul(head, belowRest)), inverse);

    const s = V.add(head, rest);
    const z = V.mul(s, s);
    const higher = V.mulAdd(V.mul(z, z), polynomial(V, z, POW_LOG), V.mul(rest, V.add(head, s)));
    const [large, small] = product(V, [head, rest], pairOfSum(V, V.splat(3), V.mul(head, head), higher));
    const largeHead = headOf(V, V.add(large, small));
    const [scale, scaleRest] = ofType(V, POW_SCALE);
    const [log, logRest] = product(
      V,
      [largeHead, V.add(V.sub(large, largeHead), small)],
      [V.splat(scale), V.splat(scaleRest)],
    );
    return pairOfSum(V, k, log, logRest);
  }

  /** 2^(large + small). */
  function preciseExp2<T extends Float>(V: Simd<T>, large: Vec<T>, small: Vec<T>): Vec<T> {
    const limit = ofType(V, EXPONENT_LIMIT);
    const n = V.nearest(withinSize(V, V.add(large, small), limit));
    const r = V.add(V.sub(large, n), small);
    const lost = V.add(V.sub(V.sub(large, n), r), small);
    const e = V.mulAdd(r, V.splat(0.5), V.mulAdd(r, polynomial(V, r, EXP2), V.mul(lost, Math.LN2)));
    // Past the limit, `r` is large and `e` means nothing.
    return timesPowerOfTwo(V, V.add(V.zeroUnless(V.notEqual(V.abs(n), V.splat(limit)), e), 1), n);
  }

  /** Makes |x|ʸ into xʸ, for a base that is negative, zero or infinite, or an infinite exponent. */
  function withSpecialCases<T extends Float>(V: Simd<T>, x: Vec<T>, y: Vec<T>, k: Vec<T>, power: Vec<T>): Vec<T> {
    const size = V.select(V.isInfinite(k), V.maxFast(V.mul(y, k), V.zero()), power);
    const isInteger = V.equal(V.floor(y), y);
    const isComplex = V.and(V.and(V.lessThan(x, V.zero()), V.isFinite(x)), V.not(isInteger));
    const isUndefined = V.and(V.equal(V.abs(x), V.splat(1)), V.isInfinite(y));
    const signed = V.select(V.and(isInteger, isUneven(V, y)), V.copySign(size, x), size);
    return V.select(V.or(isComplex, isUndefined), V.splat(NaN), signed);
  }

  const PLAIN_EXPONENTS = [2, 0.5, -1, 1, 0];

  function plainPower<T extends Float>(V: Simd<T>, x: Vec<T>, exponent: number): Vec<T> {
    if (exponent === 2) return V.mul(x, x);
    if (exponent === -1) return V.div(V.splat(1), x);
    if (exponent === 1) return x;
    if (exponent === 0) return V.splat(1);
    // Unlike their square roots, these powers of −Infinity and −0 are Infinity and +0.
    return V.select(V.equal(x, V.splat(-Infinity)), V.splat(Infinity), V.abs(V.sqrt(x)));
  }

  /** One test for all the plain exponents: each is zero or a power of two. */
  function mayBePlain<T extends Float>(V: Simd<T>, y: Vec<T>): boolean {
    return V.any(V.equal(keepBits(V, y, [0xff800000, 0xfff0000000000000n]), y));
  }

primitives:
  - name: pow
    summary: xʸ, within 4 ULP. A constant exponent of −1, 0, 0.5, 1 or 2 compiles to the plain operation.
    types: floats
    params: { x: register, y: register }
    returns: register
    priority: 1
    inline: true
    reference: accuratePower(x, y)
    tolerance: { ulps: 4 }
    examples:
      - { args: [[-2, 1], [3, "NaN"]], result: [-8, "NaN"] }
    portable: |
      if (mayBePlain(V, y)) {
        for (const exponent of PLAIN_EXPONENTS) {
          if (V.all(V.equal(y, V.splat(exponent)))) return plainPower(V, x, exponent);
        }
      }
      return V.powGeneral(x, y);

  - name: pow
    functor: powElement
    summary: Raises each lane to one power, within 4 ULP. A constant −1, 0, 0.5, 1 or 2 compiles to the plain operation.
    types: floats
    params: { x: register, y: element }
    returns: register
    inline: true
    reference: accuratePower(x, y)
    tolerance: { ulps: 4 }
    examples:
      - { args: [[3, 0], 2], result: [9, 0] }
    portable: |
      for (const exponent of PLAIN_EXPONENTS) {
        if (y === exponent) return plainPower(V, x, exponent);
      }
      return V.powGeneral(x, V.splat(y));

  - name: powGeneral
    summary: What `pow` calls for exponents that are not all one plain value.
    types: floats
    params: { x: register, y: register }
    returns: register
    internal: true
    reference: accuratePower(x, y)
    tolerance: { ulps: 4 }
    portable: |
      const [k, m] = splitExponent(V, V.abs(x));
      // With this exponent, even the neighbours of 1 overflow or vanish.
      const bounded = withinSize(V, y, 2 ** (ofType(V, PRECISION) + 12));
      const head = headOf(V, bounded);
      const [large, small] = product(V, [head, V.sub(bounded, head)], preciseLog2(V, k, m));
      let result = preciseExp2(V, large, small);
      if (!V.all(V.and(V.greaterThan(x, V.zero()), V.isFinite(V.add(x, y))))) {
        result = withSpecialCases(V, x, y, k, result);
      }
      // A lane gets the bits that it would get if its neighbours had the same exponent.
      if (mayBePlain(V, y)) {
        for (const exponent of PLAIN_EXPONENTS) {
          result = V.select(V.equal(y, V.splat(exponent)), plainPower(V, x, exponent), result);
        }
      }
      return result;
