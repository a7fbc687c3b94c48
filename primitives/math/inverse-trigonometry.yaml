family: math
uses: [math-coefficients, math-support]
helpers: |
  /** quarters × π/2 + t + t z P(z). */
  function angleFrom<T extends Float>(V: Simd<T>, quarters: Vec<T>, t: Vec<T>, z: Vec<T>, series: number[][]): Vec<T> {
    const [high, low] = ofType(V, HALF_PI);
    const small = V.mulAdd(V.mul(t, z), polynomial(V, z, series), V.mul(quarters, low));
    return V.add(V.mulAdd(quarters, V.splat(high), t), small);
  }

  /** The `z` for the series of asin: x² near zero, and beyond ½ the one with acos |x| = 2 asin √z. */
  function reduceSine<T extends Float>(V: Simd<T>, x: Vec<T>): [isFar: Mask<T>, z: Vec<T>] {
    const isFar = V.greaterThan(V.abs(x), V.splat(0.5));
    return [isFar, V.select(isFar, V.mulAdd(V.abs(x), V.splat(-0.5), V.splat(0.5)), V.mul(x, x))];
  }

primitives:
  - name: asin
    summary: The inverse sine, in radians, within 3 ULP.
    types: floats
    params: { x: register }
    returns: register
    reference: Math.asin(x)
    tolerance: { ulps: 3 }
    examples:
      - { args: [[1, 2]], result: [1.5707963267948966, "NaN"] }
    portable: |
      const [isFar, z] = reduceSine(V, x);
      const t = V.select(isFar, V.mul(V.sqrt(z), -2), V.abs(x));
      return V.copySign(angleFrom(V, V.zeroUnless(isFar, V.splat(1)), t, z, ASIN), x);

  - name: acos
    summary: The inverse cosine, in radians, within 3 ULP.
    types: floats
    params: { x: register }
    returns: register
    reference: Math.acos(x)
    tolerance: { ulps: 3 }
    examples:
      - { args: [[1, -1]], result: [0, 3.141592653589793] }
    portable: |
      const [isFar, z] = reduceSine(V, x);
      const t = V.select(isFar, V.copySign(V.mul(V.sqrt(z), 2), x), V.neg(x));
      const quarters = V.select(isFar, V.zeroUnless(V.lessThan(x, V.zero()), V.splat(2)), V.splat(1));
      return angleFrom(V, quarters, t, z, ASIN);

  - name: atan
    summary: The inverse tangent, in radians, within 3 ULP.
    types: floats
    params: { x: register }
    returns: register
    reference: Math.atan(x)
    tolerance: { ulps: 3 }
    examples:
      - { args: [[1, "-Infinity"]], result: [0.7853981633974483, -1.5707963267948966] }
    portable: |
      const size = V.abs(x);
      const isSteep = V.greaterThan(size, V.splat(1));
      const t = V.select(isSteep, V.div(V.splat(-1), size), size);
      return V.copySign(angleFrom(V, V.zeroUnless(isSteep, V.splat(1)), t, V.mul(t, t), ATAN), x);

  - name: atan2
    summary: The angle of the point (x, y), from −π to π, within 3 ULP.
    types: floats
    params: { y: register, x: register }
    returns: register
    reference: Math.atan2(y, x)
    tolerance: { ulps: 3 }
    examples:
      - { args: [[1, 0], [1, "-0"]], result: [0.7853981633974483, 3.141592653589793] }
    portable: |
      const [height, width] = [V.abs(y), V.abs(x)];
      const isSteep = V.greaterThan(height, width);
      const quotient = V.div(V.select(isSteep, V.neg(width), height), V.select(isSteep, height, width));
      // Two zeros or two infinities have no quotient.
      const slope = V.select(V.equal(height, width), V.zeroUnless(V.notEqual(y, V.zero()), V.splat(1)), quotient);
      const side = V.copySign(V.splat(1), x);
      const quarters = V.select(isSteep, V.splat(1), V.sub(V.splat(1), side));
      return V.copySign(angleFrom(V, quarters, V.mul(slope, side), V.mul(slope, slope), ATAN), y);

  - name: atan2
    functor: atan2Element
    summary: What `atan2` gives with one element in every lane of `x`.
    types: floats
    params: { y: register, x: element }
    returns: register
    priority: -1000
    reference: Math.atan2(y, x)
    tolerance: { ulps: 3 }
    portable: return V.atan2(y, V.splat(x));
