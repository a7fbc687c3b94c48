# A complex number is two lanes: its real part in an even one, and its imaginary part in the next.
family: complex

helpers: |
  function isEvenLane<T extends ElementType>(V: Simd<T>): Mask<T> {
    const U = V.Unsigned;
    return U.castMask(U.equal(U.and(U.iota(), U.fromInt(1)), U.zero()), V);
  }

primitives:
  - name: addSub
    summary: "`a - b` in the even lanes, and `a + b` in the odd ones."
    types: all
    params: { a: register, b: register }
    returns: register
    reference:
      body: "a.map((x, lane) => (lane % 2 === 0 ? x - b[lane] : x + b[lane]))"
    examples:
      - { bits: 128, args: [[5], [2]], result: [3, 7] }
    portable: |
      if (V.isFloat) return V.add(a, V.xor(b, V.zeroUnless(isEvenLane(V), V.splat(-0))));
      return V.add(a, V.select(isEvenLane(V), V.neg(b), b));

  - name: mulComplex
    summary: The products of complex numbers, each with its real part in an even lane and its imaginary part in the next.
    types: floats
    params: { a: register, b: register }
    returns: register
    reference:
      body: |
        const times = (x: number, y: number) => Number(toLane(V.type, x * y));
        return a.map((x, lane) => times(x, b[lane & ~1]) + (lane % 2 === 0 ? -1 : 1) * times(a[lane ^ 1] ?? 0, b[lane | 1] ?? 0));
    examples:
      - { bits: 128, args: [[1, 2], [3, 4]], result: [-5, 10] }
    portable: |
      if (V.lanes === 1) return V.mul(a, b);
      const [isReal, swapped] = [isEvenLane(V), V.exchangeLanes(b, 1)];
      return V.addSub(V.mul(a, V.select(isReal, b, swapped)), V.mul(V.exchangeLanes(a, 1), V.select(isReal, swapped, b)));
