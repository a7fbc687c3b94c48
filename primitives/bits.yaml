family: bits
uses: [lanes]

helpers: |
  function bitwise<T extends ElementType>(V: Simd<T>, a: Vec<T>, b: Vec<T>, combine: (x: number, y: number) => number): Vec<T> {
    if (!V.isFloat) return mapLanes2(V, a, b, combine);
    const S = V.Signed;
    return S.reinterpret(mapLanes2(S, V.reinterpret(a, S), V.reinterpret(b, S), combine), V);
  }

primitives:
  - name: and
    summary: The bits that are set in both.
    types: all
    params: { a: register, b: register }
    returns: register
    priority: 1
    atMost: return Math.min(a, b);
    reference:
      - { types: ints, lane: a & b }
      - { types: floats, lane: "fromBits(V, toBits(V, a) & toBits(V, b))" }
    examples:
      - { types: ints, args: [[12], [10]], result: [8] }
    portable: return bitwise(V, a, b, (x, y) => x & y);

  - name: or
    summary: The bits that are set in either.
    types: all
    params: { a: register, b: register }
    returns: register
    priority: 1
    reference:
      - { types: ints, lane: a | b }
      - { types: floats, lane: "fromBits(V, toBits(V, a) | toBits(V, b))" }
    examples:
      - { types: ints, args: [[12], [10]], result: [14] }
    portable: return bitwise(V, a, b, (x, y) => x | y);

  - name: xor
    summary: The bits that are set in exactly one.
    types: all
    params: { a: register, b: register }
    returns: register
    priority: 1
    reference:
      - { types: ints, lane: a ^ b }
      - { types: floats, lane: "fromBits(V, toBits(V, a) ^ toBits(V, b))" }
    examples:
      - { types: ints, args: [[12], [10]], result: [6] }
    portable: return bitwise(V, a, b, (x, y) => x ^ y);

  - name: andNot
    summary: The bits that are set in `a` and not in `b`.
    types: all
    params: { a: register, b: register }
    returns: register
    priority: 1
    reference:
      - { types: ints, lane: a & ~b }
      - { types: floats, lane: "fromBits(V, toBits(V, a) & ~toBits(V, b))" }
    examples:
      - { types: ints, args: [[12], [10]], result: [4] }
    portable: return bitwise(V, a, b, (x, y) => x & ~y);

  - name: not
    summary: Flips every bit.
    types: all
    params: { a: register }
    returns: register
    priority: 1
    reference:
      - { types: ints, lane: ~a }
      - { types: floats, lane: "fromBits(V, ~toBits(V, a))" }
    portable: |
      const S = V.Signed;
      return S.reinterpret(S.xor(V.reinterpret(a, S), S.fromInt(-1)), V);
