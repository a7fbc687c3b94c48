family: math
uses: [math-coefficients, math-support]
helpers: |
  function withinLimit<T extends Float>(V: Simd<T>, x: Vec<T>): Vec<T> {
    return withinSize(V, x, ofType(V, EXPONENT_LIMIT) * Math.LN2);
  }

  /** `[n, e]` with eˣ = 2ⁿ (1 + e). */
  function reduceExponential<T extends Float>(V: Simd<T>, x: Vec<T>, series: readonly number[][]): [Vec<T>, Vec<T>] {
    const [ln2High, ln2Low] = ofType(V, LN2);
    const n = V.nearest(V.mul(x, Math.LOG2E));
    const exact = V.mulAdd(n, V.splat(-ln2High), x);
    const rest = V.mul(n, -ln2Low);
    const r = V.add(exact, rest);
    // The linear term is added from its two parts, so the rounding of `r` reaches only the small terms.
    return [n, V.add(exact, V.mulAdd(V.mul(r, r), polynomial(V, r, series), rest))];
  }

  /** Beyond this, e⁻ˣ is lost when it is added to 1. */
  const NEGLIGIBLE = 40;

  /** (eˣ − 1) / 2^halvings. It stops growing just short of overflow, where twice as much overflows. */
  function halvedExpm1<T extends Float>(V: Simd<T>, x: Vec<T>, halvings: number): Vec<T> {
    const largest = (ofType(V, EXPONENT_BIAS) + halvings + 0.25) * Math.LN2;
    const [n, e] = reduceExponential(V, within(V, x, -NEGLIGIBLE, largest), EXPM1);
    const scale = powerOfTwo(V, V.sub(n, halvings));
    return V.mulAdd(scale, e, V.sub(scale, 2 ** -halvings));
  }

  /** For a function that is x near zero. Halving a subnormal would lose its last bits. */
  function unlessTiny<T extends Float>(V: Simd<T>, x: Vec<T>, result: Vec<T>): Vec<T> {
    return V.select(V.lessThan(V.abs(x), V.splat(2 ** -60)), x, result);
  }

primitives:
  - name: exp
    summary: eˣ, within 1 ULP.
    types: floats
    params: { x: register }
    returns: register
    reference: Math.exp(x)
    tolerance: { ulps: 1 }
    examples:
      - { args: [[0, 1]], result: [1, 2.718281828459045] }
      - { types: f32, args: [["NaN", -100, 89, "-Infinity"]], result: ["NaN", 3.78e-44, "Infinity", 0] }
    portable: |
      const [n, e] = reduceExponential(V, withinLimit(V, x), EXP);
      return timesPowerOfTwo(V, V.add(e, 1), n);

  - name: expApprox
    summary: eˣ, within a relative 1e-5 where it is normal. It is faster than `exp`.
    types: floats
    params: { x: register }
    returns: register
    reference: Math.exp(x)
    tolerance: { relative: 1e-5 }
    examples:
      - { args: [[0, "-Infinity"]], result: [1, 0] }
    portable: |
      const bounded = withinLimit(V, x);
      const n = V.nearest(V.mul(bounded, Math.LOG2E));
      // ln 2 is rounded up, so that the largest finite result does not overflow.
      const r = V.mulAdd(n, V.splat(-Math.LN2 - Number.EPSILON / 2), bounded);
      return timesPowerOfTwo(V, V.mulAdd(r, polynomial(V, r, EXP_APPROX), V.splat(1)), n);

  - name: exp2
    summary: 2ˣ, within 1 ULP, and exact for an integer.
    types: floats
    params: { x: register }
    returns: register
    reference: 2 ** x
    tolerance: { ulps: 1 }
    examples:
      - { args: [[10, -1]], result: [1024, 0.5] }
    portable: |
      const bounded = withinSize(V, x, ofType(V, EXPONENT_LIMIT));
      const n = V.nearest(bounded);
      const r = V.sub(bounded, n);
      // Most of the linear term is r/2, which is exact.
      const e = V.mulAdd(r, polynomial(V, r, EXP2), V.mul(r, 0.5));
      return timesPowerOfTwo(V, V.add(e, 1), n);

  - name: expm1
    summary: eˣ − 1, within 2 ULP, even near zero.
    types: floats
    params: { x: register }
    returns: register
    reference: Math.expm1(x)
    tolerance: { ulps: 2 }
    examples:
      - { args: [[1e-30, "-Infinity"]], result: [1e-30, -1] }
    portable: |
      const half = halvedExpm1(V, x, 1);
      return unlessTiny(V, x, V.add(half, half));

  - name: sinh
    summary: The hyperbolic sine, within 3 ULP.
    types: floats
    params: { x: register }
    returns: register
    reference: Math.sinh(x)
    tolerance: { ulps: 3 }
    examples:
      - { args: [[1, "-Infinity"]], result: [1.1752011936438014, "-Infinity"] }
    portable: |
      // For t = eˣ − 1, this is t/2 + t / (2t + 2), in which nothing cancels.
      const quarter = halvedExpm1(V, V.abs(x), 2);
      const half = V.add(quarter, quarter);
      return unlessTiny(V, x, V.copySign(V.add(half, V.div(quarter, V.add(half, 0.5))), x));

  - name: cosh
    summary: The hyperbolic cosine, within 2 ULP.
    types: floats
    params: { x: register }
    returns: register
    reference: Math.cosh(x)
    tolerance: { ulps: 2 }
    examples:
      - { args: [[0, 1]], result: [1, 1.5430806348152437] }
    portable: |
      const [n, e] = reduceExponential(V, withinLimit(V, V.abs(x)), EXP);
      const half = timesPowerOfTwo(V, V.add(e, 1), V.sub(n, 1));
      return V.add(half, V.div(V.splat(0.25), half));

  - name: tanh
    summary: The hyperbolic tangent, within 3 ULP.
    types: floats
    params: { x: register }
    returns: register
    reference: Math.tanh(x)
    tolerance: { ulps: 3 }
    examples:
      - { args: [[0.5, "-Infinity"]], result: [0.46211715726000974, -1] }
    portable: |
      const grown = halvedExpm1(V, V.abs(V.add(x, x)), 0);
      return V.copySign(V.div(grown, V.add(grown, 2)), x);

  - name: sigmoid
    summary: The logistic function 1 / (1 + e⁻ˣ), within 3 ULP.
    types: floats
    params: { x: register }
    returns: register
    reference: "x < 0 ? Math.exp(x) / (1 + Math.exp(x)) : 1 / (1 + Math.exp(-x))"
    tolerance: { ulps: 3 }
    examples:
      - { args: [[0, "Infinity"]], result: [0.5, 1] }
    portable: |
      // e⁻ˣ would overflow where the result is still subnormal.
      const small = V.exp(V.neg(V.abs(x)));
      return V.div(V.select(V.lessThan(x, V.zero()), small, V.splat(1)), V.add(small, 1));
