family: exponents
uses: [math-support]

helpers: |
  // 2ⁿ, for an `n` at which that is normal.
  function twoTo<T extends Float>(V: Simd<T>, n: Vec<Relatives[T]["Signed"]>): Vec<T> {
    const S = V.Signed;
    return S.reinterpret(S.shiftLeft(S.add(n, S.fromInt(ofType(V, EXPONENT_BIAS))), ofType(V, PRECISION) - 1), V);
  }

primitives:
  - name: ldexp
    summary: "`x` times 2 to the power of `n`, rounded once."
    types: floats
    params: { x: register, n: { role: register, of: Signed } }
    returns: register
    priority: 1
    reference: scaledByPowerOfTwo(x, Number(n))
    examples:
      - { args: [[3, 1], [4, -1]], result: [48, 0.5] }
    # A large power is taken in steps. Those downwards stop short of the subnormals, so that only the last one rounds.
    portable: |
      const S = V.Signed;
      const bias = ofType(V, EXPONENT_BIAS);
      const [least, most, down] = [1 - bias, bias, 1 - bias + ofType(V, PRECISION)].map((k) => S.fromInt(k));
      let [scaled, rest] = [x, n];
      if (!S.all(S.between(n, least, most))) {
        for (let round = 0; round < 2; round++) {
          const step = S.select(S.greaterThan(rest, most), most, S.zeroUnless(S.lessThan(rest, least), down));
          scaled = V.mul(scaled, twoTo(V, step));
          rest = S.sub(rest, step);
        }
        rest = S.clamp(rest, least, most);
      }
      return V.mul(scaled, twoTo(V, rest));

  - name: ldexp
    functor: ldexpByInt
    summary: Every lane times 2 to the power of one `n`, rounded once.
    types: floats
    params: { x: register, n: int }
    returns: register
    reference: scaledByPowerOfTwo(x, n)
    portable: return V.ldexp(x, V.Signed.fromInt(n));

  - name: frexp
    summary: A fraction with a magnitude from ½ to below 1, and the power of two that makes `x` of it. Zeros, infinities and NaN give themselves and 0.
    types: floats
    params: { x: register }
    returns: [register, { role: register, of: Signed }]
    reference: fractionAndExponent(x)
    examples:
      - { args: [[48, 0]], result: [[0.75, 0], [6, 0]] }
    portable: |
      const S = V.Signed;
      const [precision, bias] = [ofType(V, PRECISION), ofType(V, EXPONENT_BIAS)];
      const isSmall = V.lessThan(V.abs(x), V.splat(ofType(V, LEAST_NORMAL)));
      const normal = V.mul(x, V.select(isSmall, V.splat(2 ** precision), V.splat(1)));
      const isOrdinary = V.and(V.notEqual(x, V.zero()), V.isFinite(x));
      const biased = S.shiftRight(V.reinterpret(V.abs(normal), S), precision - 1);
      const excess = S.select(V.castMask(isSmall, S), S.fromInt(bias - 1 + precision), S.fromInt(bias - 1));
      return [
        V.select(isOrdinary, V.or(V.andNot(normal, V.splat(Infinity)), V.splat(0.5)), x),
        S.zeroUnless(V.castMask(isOrdinary, S), S.sub(biased, excess)),
      ];
