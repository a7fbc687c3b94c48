family: float
uses: [lanes]
primitives:
  - name: sqrt
    summary: The square root, correctly rounded.
    types: floats
    params: { a: register }
    returns: register
    reference: Math.sqrt(a)
    examples:
      - { args: [[6.25, -1]], result: [2.5, "NaN"] }
    portable: return mapLanes(V, a, Math.sqrt);

  - name: rsqrt
    summary: "`1 / sqrt(a)`, with each of the two steps rounded."
    types: floats
    params: { a: register }
    returns: register
    reference:
      - { types: f32, lane: 1 / Math.fround(Math.sqrt(a)) }
      - { types: f64, lane: 1 / Math.sqrt(a) }
    examples:
      - { args: [[4, 0]], result: [0.5, "Infinity"] }
    portable: return V.reciprocal(V.sqrt(a));

  - name: reciprocal
    summary: "`1 / a`, correctly rounded."
    types: floats
    params: { a: register }
    returns: register
    reference: 1 / a
    portable: return V.div(V.fromInt(1), a);

  - name: rsqrtApprox
    summary: "`1 / sqrt(a)`, within a relative error of 0.0004."
    types: floats
    params: { a: register }
    returns: register
    reference: 1 / Math.sqrt(a)
    tolerance: { relative: 0.0004 }
    portable: return V.rsqrt(a);

  - name: reciprocalApprox
    summary: "`1 / a`, within a relative error of 0.0004."
    types: floats
    params: { a: register }
    returns: register
    reference: 1 / a
    tolerance: { relative: 0.0004 }
    portable: return V.reciprocal(a);

  - name: copySign
    summary: The magnitude of `a` with the sign of `b`.
    types: floats
    params: { a: register, b: register }
    returns: register
    reference: "b < 0 || Object.is(b, -0) ? -Math.abs(a) : Math.abs(a)"
    examples:
      - { args: [[3, -3], ["-0", 1]], result: [-3, 3] }
    portable: return V.or(V.abs(a), V.and(b, V.splat(-0)));

  - name: isNaN
    summary: The lanes that hold NaN.
    types: floats
    params: { a: register }
    returns: mask
    reference: Number.isNaN(a)
    portable: return V.notEqual(a, a);

  - name: isFinite
    summary: The lanes that hold neither an infinity nor NaN.
    types: floats
    params: { a: register }
    returns: mask
    reference: Number.isFinite(a)
    portable: return V.lessThan(V.abs(a), V.splat(Infinity));

  - name: isInfinite
    summary: The lanes that hold an infinity of either sign.
    types: floats
    params: { a: register }
    returns: mask
    reference: a === Infinity || a === -Infinity
    portable: return V.equal(V.abs(a), V.splat(Infinity));

  - name: isSubnormal
    summary: The lanes that are not zero, but nearer to it than any normal number.
    types: floats
    params: { a: register }
    returns: mask
    reference: "a !== 0 && Math.abs(a) < (V.bits === 32 ? 2 ** -126 : 2 ** -1022)"
    examples:
      - { types: f32, args: [[1.0e-40, 0]], result: [true, false] }
    portable: |
      const leastNormal = V.splat(V.bits === 32 ? 1.1754943508222875e-38 : 2.2250738585072014e-308);
      return V.and(V.lessThan(V.abs(a), leastNormal), V.notEqual(a, V.zero()));
