family: math
uses: [math-coefficients, math-support, math-angles]
helpers: |
  /** `[sin r, cos r]`. The sine's linear term is added from its two parts, so the rounding of `r` hardly shows. */
  function sineAndCosine<T extends Float>(V: Simd<T>, [, head, tail]: Reduced<T>): [Vec<T>, Vec<T>] {
    const r = V.add(head, tail);
    const z = V.mul(r, r);
    return [
      V.add(head, V.mulAdd(V.mul(r, z), polynomial(V, z, SIN), tail)),
      V.mulAdd(z, V.mulAdd(z, polynomial(V, z, COS), V.splat(-0.5)), V.splat(1)),
    ];
  }

  function sine<T extends Float>(V: Simd<T>, angle: Reduced<T>): Vec<T> {
    const [n] = angle;
    const [sin, cos] = sineAndCosine(V, angle);
    const value = V.select(isUneven(V, n), cos, sin);
    const isNegated = isUneven(V, V.floor(V.mul(n, 0.5)));
    return V.xor(value, V.zeroUnless(isNegated, V.splat(-0)));
  }

  function cosine<T extends Float>(V: Simd<T>, [n, head, tail]: Reduced<T>): Vec<T> {
    return sine(V, [V.add(n, 1), head, tail]);
  }

  function tangent<T extends Float>(V: Simd<T>, angle: Reduced<T>): Vec<T> {
    const [sin, cos] = sineAndCosine(V, angle);
    const isOdd = isUneven(V, angle[0]);
    return V.div(V.select(isOdd, V.neg(cos), sin), V.select(isOdd, sin, cos));
  }

  /** The reduction loses the sign of −0. */
  function keepingZeros<T extends Float>(V: Simd<T>, x: Vec<T>, result: Vec<T>): Vec<T> {
    return V.select(V.equal(x, V.zero()), x, result);
  }

primitives:
  - name: sin
    summary: The sine of an angle in radians, within 2 ULP however large it is.
    types: floats
    params: { x: register }
    returns: register
    reference: Math.sin(x)
    tolerance: { ulps: 2 }
    examples:
      - { args: [[1e9, "Infinity"]], result: [0.5458434494486996, "NaN"] }
    portable: |
      const [angle, isHard] = reduceAngle(V, x);
      return V.any(isHard) ? V.sinGeneral(x) : keepingZeros(V, x, sine(V, angle));

  - name: sinGeneral
    summary: What `sin` calls for an angle that is huge, or very near a multiple of π/2.
    types: floats
    params: { x: register }
    returns: register
    internal: true
    cold: true
    reference: Math.sin(x)
    tolerance: { ulps: 2 }
    portable: return keepingZeros(V, x, sine(V, reduceAnyAngle(V, x)));

  - name: cos
    summary: The cosine of an angle in radians, within 2 ULP however large it is.
    types: floats
    params: { x: register }
    returns: register
    reference: Math.cos(x)
    tolerance: { ulps: 2 }
    examples:
      - { args: [[0, 1]], result: [1, 0.5403023058681398] }
    portable: |
      const [angle, isHard] = reduceAngle(V, x);
      return V.any(isHard) ? V.cosGeneral(x) : cosine(V, angle);

  - name: cosGeneral
    summary: What `cos` calls for an angle that is huge, or very near a multiple of π/2.
    types: floats
    params: { x: register }
    returns: register
    internal: true
    cold: true
    reference: Math.cos(x)
    tolerance: { ulps: 2 }
    portable: return cosine(V, reduceAnyAngle(V, x));

  - name: sinCos
    summary: The sine and the cosine of an angle in radians, as `sin` and `cos` give them, with most of the work shared.
    types: floats
    params: { x: register }
    returns: [register, register]
    reference: "[Math.sin(x), Math.cos(x)]"
    tolerance: { ulps: 2 }
    examples:
      - { args: [[0, 1]], result: [[0, 0.8414709848078965], [1, 0.5403023058681398]] }
    portable: |
      const [angle, isHard] = reduceAngle(V, x);
      let [sin, cos] = [keepingZeros(V, x, sine(V, angle)), cosine(V, angle)];
      if (V.any(isHard)) [sin, cos] = [V.sinGeneral(x), V.cosGeneral(x)];
      return [sin, cos];

  - name: tan
    summary: The tangent of an angle in radians, within 4 ULP however large it is.
    types: floats
    params: { x: register }
    returns: register
    reference: Math.tan(x)
    tolerance: { ulps: 4 }
    examples:
      - { args: [[0, 1]], result: [0, 1.5574077246549023] }
    portable: |
      const [angle, isHard] = reduceAngle(V, x);
      return V.any(isHard) ? V.tanGeneral(x) : keepingZeros(V, x, tangent(V, angle));

  - name: tanGeneral
    summary: What `tan` calls for an angle that is huge, or very near a multiple of π/2.
    types: floats
    params: { x: register }
    returns: register
    internal: true
    cold: true
    reference: Math.tan(x)
    tolerance: { ulps: 4 }
    portable: return keepingZeros(V, x, tangent(V, reduceAnyAngle(V, x)));
