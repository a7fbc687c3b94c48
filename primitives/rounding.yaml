family: rounding
primitives:
  - name: floor
    summary: Rounds down to an integer.
    types: floats
    params: { a: register }
    returns: register
    reference: Math.floor(a)
    examples:
      - { args: [[2.5, -0.5]], result: [2, -1] }
    portable: |
      const rounded = V.nearest(a);
      return V.select(V.greaterThan(rounded, a), V.sub(rounded, V.fromInt(1)), rounded);

  - name: ceil
    summary: Rounds up to an integer.
    types: floats
    params: { a: register }
    returns: register
    reference: Math.ceil(a)
    examples:
      - { args: [[2.5, -0.5]], result: [3, "-0"] }
    portable: return V.neg(V.floor(V.neg(a)));

  - name: trunc
    summary: Rounds towards zero to an integer.
    types: floats
    params: { a: register }
    returns: register
    reference: Math.trunc(a)
    examples:
      - { args: [[2.5, -0.5]], result: [2, "-0"] }
    portable: return V.copySign(V.floor(V.abs(a)), a);

  - name: nearest
    summary: Rounds to the nearest integer, and a tie to the even one.
    types: floats
    params: { a: register }
    returns: register
    reference: "Math.abs(a % 1) === 0.5 ? 2 * Math.round(a / 2) : Math.round(a)"
    examples:
      - { args: [[2.5, -0.5]], result: [2, "-0"] }
    portable: |
      // From here up every float is an integer, so the addition does the rounding.
      const [size, whole] = [V.abs(a), V.splat(V.bits === 32 ? 2 ** 23 : 2 ** 52)];
      return V.select(V.lessThan(size, whole), V.copySign(V.sub(V.add(size, whole), whole), a), a);
