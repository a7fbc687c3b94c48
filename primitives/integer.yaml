family: integer

helpers: |
  // Where the top bit of `overflow` is set, the limit on the side of `a`.
  function limitWhere<T extends ElementType>(V: Simd<T>, overflow: Vec<T>, a: Vec<T>, wrapped: Vec<T>): Vec<T> {
    const limit = V.xor(V.shiftRight(a, V.bits - 1), V.splat(V.maxValue));
    return V.select(V.lessThan(overflow, V.zero()), limit, wrapped);
  }

  // Long multiplication in 32-bit digits. No partial sum overflows.
  function highProduct64(a: Vec<"u64">, b: Vec<"u64">): Vec<"u64"> {
    const high = (v) => u64.shiftRight(v, 32);
    const first = u64.add(u64.mulLowHalves(high(a), b), high(u64.mulLowHalves(a, b)));
    const second = u64.add(u64.mulLowHalves(a, high(b)), u64.and(first, u64.splat(0xffffffffn)));
    return u64.add(u64.mulLowHalves(high(a), high(b)), u64.add(high(first), high(second)));
  }

primitives:
  - name: addSat
    summary: The sum, held to the type's limits.
    types: ints
    params: { a: register, b: register }
    returns: register
    reference: saturate(V, a + b)
    examples:
      - { types: u8, args: [[200, 1], [100, 2]], result: [255, 3] }
    portable: |
      if (!V.isSigned) return V.add(a, V.min(b, V.not(a)));
      const sum = V.add(a, b);
      return limitWhere(V, V.andNot(V.xor(a, sum), V.xor(a, b)), a, sum);

  - name: subSat
    summary: The difference, held to the type's limits.
    types: ints
    params: { a: register, b: register }
    returns: register
    reference: saturate(V, a - b)
    examples:
      - { types: unsigned, args: [[1, 5], [2, 2]], result: [0, 3] }
    portable: |
      if (!V.isSigned) return V.sub(V.max(a, b), b);
      const difference = V.sub(a, b);
      return limitWhere(V, V.and(V.xor(a, difference), V.xor(a, b)), a, difference);

  - name: average
    summary: The mean of `a` and `b`, rounded up. It cannot overflow.
    types: ints
    params: { a: register, b: register }
    returns: register
    reference: (a + b + 1n) >> 1n
    examples:
      - { types: u8, args: [[255, 1], [255, 2]], result: [255, 2] }
    portable: return V.sub(V.or(a, b), V.shiftRight(V.xor(a, b), 1));

  - name: mulHigh
    summary: The high half of the exact product.
    types: ints
    params: { a: register, b: register }
    returns: register
    reference: (a * b) >> BigInt(V.bits)
    examples:
      - { types: u8, args: [[200, 2], [200, 3]], result: [156, 0] }
      - { types: signed, args: [[-1], [1]], result: [-1] }
    portable: |
      if (V.bits < 64) {
        const high = (product) => V.Wide.shiftRight(product, V.bits);
        return V.Wide.narrowWrapping(high(V.mulWidenLow(a, b)), high(V.mulWidenHigh(a, b)));
      }
      const unsigned = u64.reinterpret(highProduct64(V.reinterpret(a, u64), V.reinterpret(b, u64)), V);
      if (!V.isSigned) return unsigned;
      // Read as unsigned, a negative factor is 2^64 too large, which added the other factor to the high half.
      const excess = (x, other) => V.zeroUnless(V.lessThan(x, V.zero()), other);
      return V.sub(unsigned, V.add(excess(a, b), excess(b, a)));

  - name: mulLowHalves
    summary: The exact product of the low 32 bits of each lane.
    internal: true
    types: u64
    params: { a: register, b: register }
    returns: register
    reference: (a & 0xffffffffn) * (b & 0xffffffffn)
    portable: return V.mul(V.and(a, V.splat(0xffffffffn)), V.and(b, V.splat(0xffffffffn)));

  - name: mulQ15
    summary: The product of fractions with 15 bits after the point, rounded to the nearest with ties up, and saturated.
    types: i16
    params: { a: register, b: register }
    returns: register
    reference: saturate(V, (a * b + 0x4000n) >> 15n)
    examples:
      - { args: [[16384, -32768], [16384, -32768]], result: [8192, 32767] }
    portable: |
      const [high, low] = [V.mulHigh(a, b), V.reinterpret(V.mul(a, b), u16)];
      return V.addSat(V.addSat(high, high), u16.reinterpret(u16.shiftRightRounded(u16.shiftRight(low, 14), 1), V));
