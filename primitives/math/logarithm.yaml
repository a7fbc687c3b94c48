family: math
uses: [math-coefficients, math-support]
helpers: |
  /** `[k, f, d]` with x = 2ᵏ (1 + f) and ln(1 + f) = f + d. `f` is exact, and only the much smaller `d` is rounded. */
  function reduceLogarithm<T extends Float>(V: Simd<T>, x: Vec<T>): [Vec<T>, Vec<T>, Vec<T>] {
    const [k, m] = splitExponent(V, x);
    const f = V.sub(m, 1);
    // ln(1 + f) = 2 atanh s, and 2s = f − f²/2 + s f²/2.
    const s = V.div(f, V.add(m, 1));
    const z = V.mul(s, s);
    const halfSquare = V.mul(V.mul(f, 0.5), f);
    return [k, f, V.sub(V.mul(s, V.mulAdd(z, polynomial(V, z, LOG), halfSquare)), halfSquare)];
  }

  /** k ln 2 + f + d, from the smallest term up. */
  function naturalSum<T extends Float>(V: Simd<T>, k: Vec<T>, f: Vec<T>, d: Vec<T>): Vec<T> {
    const [ln2High, ln2Low] = ofType(V, LN2);
    return V.mulAdd(k, V.splat(ln2High), V.add(f, V.mulAdd(k, V.splat(ln2Low), d)));
  }

  /** ln(1 + t), where t tends to 2x. Before the square of `x` in it overflows, that has become ln x + ln 2. */
  function inverseHyperbolic<T extends Float>(V: Simd<T>, x: Vec<T>, t: Vec<T>): Vec<T> {
    const isHuge = V.greaterThan(x, V.splat(2 ** 60));
    return V.add(V.log1p(V.select(isHuge, x, t)), V.zeroUnless(isHuge, V.splat(Math.LN2)));
  }

primitives:
  - name: log
    summary: The natural logarithm, within 1 ULP.
    types: floats
    params: { x: register }
    returns: register
    reference: Math.log(x)
    tolerance: { ulps: 1 }
    examples:
      - { args: [[1, 2]], result: [0, 0.6931471805599453] }
      - { args: [[0, -1]], result: ["-Infinity", "NaN"] }
    portable: |
      const [k, f, d] = reduceLogarithm(V, x);
      return naturalSum(V, k, f, d);

  - name: log1p
    summary: ln(1 + x), within 2 ULP, even near zero.
    types: floats
    params: { x: register }
    returns: register
    reference: Math.log1p(x)
    tolerance: { ulps: 2 }
    examples:
      - { args: [[1e-30, -1]], result: [1e-30, "-Infinity"] }
    portable: |
      const sum = V.add(x, 1);
      const [k, f, d] = reduceLogarithm(V, sum);
      // What rounding took from the sum, times the slope. That is NaN for a sum of 0 or Infinity.
      const lost = V.div(V.sub(x, V.sub(sum, 1)), sum);
      return V.copySign(naturalSum(V, k, f, V.add(d, V.zeroUnless(V.equal(lost, lost), lost))), x);

  - name: log2
    summary: The logarithm to base 2, within 2 ULP, and exact for a power of two.
    types: floats
    params: { x: register }
    returns: register
    reference: Math.log2(x)
    tolerance: { ulps: 2 }
    examples:
      - { args: [[1024, 0.5]], result: [10, -1] }
    portable: |
      const [k, f, d] = reduceLogarithm(V, x);
      const [eHigh, eLow] = ofType(V, LOG2_E);
      const small = V.mulAdd(f, V.splat(eLow), V.mul(d, Math.LOG2E));
      return V.add(k, V.mulAdd(f, V.splat(eHigh), small));

  - name: log10
    summary: The logarithm to base 10, within 2 ULP.
    types: floats
    params: { x: register }
    returns: register
    reference: Math.log10(x)
    tolerance: { ulps: 2 }
    examples:
      - { args: [[1000, 1]], result: [3, 0] }
    portable: |
      const [k, f, d] = reduceLogarithm(V, x);
      const [twoHigh, twoLow] = ofType(V, LOG10_2);
      const [eHigh, eLow] = ofType(V, LOG10_E);
      const small = V.mulAdd(d, V.splat(Math.LOG10E), V.mulAdd(f, V.splat(eLow), V.mul(k, twoLow)));
      return V.mulAdd(k, V.splat(twoHigh), V.mulAdd(f, V.splat(eHigh), small));

  - name: asinh
    summary: The inverse hyperbolic sine, within 3 ULP.
    types: floats
    params: { x: register }
    returns: register
    reference: Math.asinh(x)
    tolerance: { ulps: 3 }
    examples:
      - { args: [[1, "-Infinity"]], result: [0.881373587019543, "-Infinity"] }
    portable: |
      const [size, square] = [V.abs(x), V.mul(x, x)];
      const t = V.add(size, V.div(square, V.add(V.sqrt(V.add(square, 1)), 1)));
      return V.copySign(inverseHyperbolic(V, size, t), x);

  - name: acosh
    summary: The inverse hyperbolic cosine, within 3 ULP.
    types: floats
    params: { x: register }
    returns: register
    reference: Math.acosh(x)
    tolerance: { ulps: 3 }
    examples:
      - { args: [[2, 0]], result: [1.3169578969248166, "NaN"] }
    portable: |
      const excess = V.sub(x, 1);
      // This is x² − 1, but negative for every x below 1.
      const square = V.mulAdd(excess, V.abs(excess), V.add(excess, excess));
      return inverseHyperbolic(V, x, V.add(excess, V.sqrt(square)));

  - name: atanh
    summary: The inverse hyperbolic tangent, within 3 ULP.
    types: floats
    params: { x: register }
    returns: register
    reference: Math.atanh(x)
    tolerance: { ulps: 3 }
    examples:
      - { args: [[0.5, -1]], result: [0.5493061443340548, "-Infinity"] }
    portable: |
      const size = V.abs(x);
      return V.copySign(V.mul(V.log1p(V.div(V.add(size, size), V.sub(V.splat(1), size))), 0.5), x);
