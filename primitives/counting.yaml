family: counting
primitives:
  - name: popcount
    summary: In each lane, the number of bits that are set.
    types: ints
    params: { v: register }
    returns: register
    reference: BigInt.asUintN(V.bits, v).toString(2).replaceAll("0", "").length
    examples:
      - { args: [[7, 80]], result: [3, 2] }
    portable: |
      if (V.bits > 8) {
        const N = V.Unsigned.Narrow;
        return V.Unsigned.reinterpret(N.sumPairs(N.popcount(V.reinterpret(v, N))), V);
      }
      let sums = V.reinterpret(v, u8);
      for (const [width, fields] of [[1, 0x55], [2, 0x33], [4, 0x0f]]) {
        sums = u8.add(u8.and(sums, u8.splat(fields)), u8.and(u8.shiftRight(sums, width), u8.splat(fields)));
      }
      return u8.reinterpret(sums, V);

  - name: leadingZeros
    summary: In each lane, the number of zero bits above the highest one.
    types: ints
    params: { v: register }
    returns: register
    priority: 1
    reference: V.bits - bitLength(v, V.bits)
    examples:
      - { types: ints16, args: [[1, 0]], result: [15, 16] }
    portable: |
      if (V.lanes === 1) return V.fromInt(V.leadingZeros(V.extract(v, 0)));
      if (V.bits === 8) {
        let filled = V.reinterpret(v, u8);
        for (const n of [1, 2, 4]) filled = u8.or(filled, u8.shiftRight(filled, n));
        return u8.reinterpret(u8.popcount(u8.not(filled)), V);
      }
      // The low half of a lane counts only where the high half is all zeros.
      const [N, half] = [V.Narrow, V.bits / 2];
      const both = N.reinterpret(N.leadingZeros(V.reinterpret(v, N)), V);
      const high = V.shiftRight(both, half);
      return V.add(high, V.zeroUnless(V.equal(high, V.fromInt(half)), V.and(both, V.fromInt(0xff))));

  - name: leadingZeros
    functor: leadingZerosElement
    summary: The number of zero bits above the highest one of an element.
    types: ints
    params: { x: element }
    returns: int
    reference:
      body: V.bits - bitLength(x, V.bits)
    portable: |
      if (V.bits < 64) return Math.clz32(x & (2 ** V.bits - 1)) - (32 - V.bits);
      const high = Number(BigInt.asIntN(32, x >> 32n));
      return high === 0 ? 32 + Math.clz32(Number(BigInt.asIntN(32, x))) : Math.clz32(high);

  - name: trailingZeros
    summary: In each lane, the number of zero bits below the lowest one.
    types: ints
    params: { v: register }
    returns: register
    priority: 1
    reference: "v === 0n ? V.bits : bitLength(v & -v, V.bits) - 1"
    examples:
      - { types: ints16, args: [[8, 0]], result: [3, 16] }
    portable: return V.popcount(V.andNot(V.sub(v, V.fromInt(1)), v));

  - name: trailingZeros
    functor: trailingZerosElement
    summary: The number of zero bits below the lowest one of an element.
    types: ints
    params: { x: element }
    returns: int
    reference:
      body: "x === 0n ? V.bits : bitLength(x & -x, V.bits) - 1"
    portable: "return x ? V.bits - 1 - V.leadingZeros(x & -x) : V.bits;"
