family: shifts
uses: [lanes]

helpers: |
  // One shift of the whole vector for each bit of the counts, kept in the lanes that have that bit.
  function shiftInSteps<T extends ElementType>(V: Simd<T>, v: Vec<T>, counts: Vec<T>, shift: (v: Vec<T>, n: int) => Vec<T>): Vec<T> {
    if (V.lanes === 1) return shift(v, Number(V.extract(V.and(counts, V.fromInt(V.bits - 1)), 0)));
    let result = v;
    for (const step of [1, 2, 4, 8, 16, 32]) {
      if (step < V.bits) result = V.select(V.equal(V.and(counts, V.fromInt(step)), V.zero()), result, shift(result, step));
    }
    return result;
  }

primitives:
  - name: shiftLeft
    summary: Shifts every lane left by `n`, modulo the lane width.
    types: ints
    params: { v: register, n: int }
    returns: register
    priority: 1
    reference: v << BigInt(n & (V.bits - 1))
    examples:
      - { types: i8, args: [[1], 9], result: [2] }
      - { types: i64, args: [[5], 64], result: [5] }
    portable: "return mapLanes(V, v, (x) => x << toElement(V, n & (V.bits - 1)));"

  - name: shiftLeft
    functor: shiftLeftByLanes
    summary: Shifts each lane left by the same lane of `counts`, modulo the lane width.
    types: ints
    params: { v: register, counts: register }
    returns: register
    reference: v << (counts & BigInt(V.bits - 1))
    examples:
      - { args: [[1, 3], [4, 1]], result: [16, 6] }
    portable: return shiftInSteps(V, v, counts, V.shiftLeft);

  - name: shiftRight
    summary: Shifts every lane by `n`, modulo the lane width. Signed types keep their sign.
    types: ints
    params: { v: register, n: int }
    returns: register
    priority: 1
    atMost: "return v > Number(V.maxValue) ? Infinity : Math.floor(v / 2 ** (n & (V.bits - 1)));"
    reference: v >> BigInt(n & (V.bits - 1))
    portable: |
      const count = toElement(V, n & (V.bits - 1));
      return mapLanes(V, v, (x) => (V.bits === 32 && !V.isSigned ? x >>> count : x >> count));
    examples:
      - { types: signed, args: [[-8, 8], 1], result: [-4, 4] }

  - name: shiftRight
    functor: shiftRightByLanes
    summary: Shifts each lane right by the same lane of `counts`, modulo the lane width.
    types: ints
    params: { v: register, counts: register }
    returns: register
    reference: v >> (counts & BigInt(V.bits - 1))
    portable: return shiftInSteps(V, v, counts, V.shiftRight);

  - name: rotateLeft
    summary: Rotates the bits of every lane left by `n`, modulo the lane width.
    types: ints
    params: { v: register, n: int }
    returns: register
    priority: 1
    reference: rotateBits(v, BigInt(n), V.bits)
    examples:
      - { types: u8, args: [[129], 1], result: [3] }
    portable: |
      const U = V.Unsigned;
      const bits = V.reinterpret(v, U);
      return U.reinterpret(U.or(U.shiftLeft(bits, n), U.shiftRight(bits, -n)), V);

  - name: rotateLeft
    functor: rotateLeftByLanes
    summary: Rotates the bits of each lane left by the same lane of `counts`, modulo the lane width.
    types: ints
    params: { v: register, counts: register }
    returns: register
    reference: rotateBits(v, counts, V.bits)
    portable: |
      const U = V.Unsigned;
      const [bits, by] = [V.reinterpret(v, U), V.reinterpret(counts, U)];
      return U.reinterpret(U.or(U.shiftLeft(bits, by), U.shiftRight(bits, U.neg(by))), V);

  - name: rotateRight
    summary: Rotates the bits of every lane right by `n`, modulo the lane width.
    types: ints
    params: { v: register, n: int }
    returns: register
    priority: 1
    reference: rotateBits(v, -BigInt(n), V.bits)
    examples:
      - { types: u8, args: [[129], 1], result: [192] }
    portable: |
      const U = V.Unsigned;
      const bits = V.reinterpret(v, U);
      return U.reinterpret(U.or(U.shiftRight(bits, n), U.shiftLeft(bits, -n)), V);

  - name: rotateRight
    functor: rotateRightByLanes
    summary: Rotates the bits of each lane right by the same lane of `counts`, modulo the lane width.
    types: ints
    params: { v: register, counts: register }
    returns: register
    reference: rotateBits(v, -counts, V.bits)
    portable: |
      const U = V.Unsigned;
      const [bits, by] = [V.reinterpret(v, U), V.reinterpret(counts, U)];
      return U.reinterpret(U.or(U.shiftRight(bits, by), U.shiftLeft(bits, U.neg(by))), V);

  - name: shiftRightRounded
    summary: Divides every lane by 2 to the power of `n`, modulo the lane width, and rounds to the nearest with ties up.
    types: ints
    params: { v: register, n: int }
    returns: register
    reference: (2n * v + (1n << BigInt(n & (V.bits - 1)))) >> BigInt((n & (V.bits - 1)) + 1)
    examples:
      - { types: i8, args: [[127, -3], 1], result: [64, -1] }
    portable: |
      const lastOut = V.and(V.shiftRight(v, n - 1), V.fromInt(Math.min(n & (V.bits - 1), 1)));
      return V.add(V.shiftRight(v, n), lastOut);
