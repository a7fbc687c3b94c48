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
    definitions:
      - target: scalar
        types: [ints8, ints16, ints32]
        implementation: countOnes(v & {{Unsigned.maxValue}})
      - target: scalar
        types: ints64
        implementation: BigInt(countOnes(Number(v & 0xffffffffn)) + countOnes(Number(v >> 32n)))
      - target: simd128
        types: ints8
        implementation: (i8x16.popcnt (local.get $v))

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
    definitions:
      # Each half of a byte looks up its count, in which an empty half counts 8.
      - target: simd128
        types: ints8
        implementation: |
          (i8x16.min_u
            (i8x16.swizzle (v128.const i8x16 8 3 2 2 1 1 1 1 0 0 0 0 0 0 0 0) (i8x16.shr_u (local.get $v) (i32.const 4)))
            (i8x16.swizzle
              (v128.const i8x16 8 7 6 6 5 5 5 5 4 4 4 4 4 4 4 4)
              (v128.and (local.get $v) (i8x16.splat (i32.const 15)))))
      # The exponent of the lane as a float. A bit below the highest is cleared first, so that it cannot round up.
      - target: simd128
        types: ints32
        implementation: |
          (i16x8.min_s
            (i32x4.splat (i32.const 32))
            (i16x8.sub_sat_u
              (i32x4.splat (i32.const 158))
              (i32x4.shr_u
                (f32x4.convert_i32x4_s (v128.andnot (local.get $v) (i32x4.shr_u (local.get $v) (i32.const 8))))
                (i32.const 23))))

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
    definitions:
      - target: simd128
        types: ints64
        implementation: (i32.wrap_i64 (i64.clz (local.get $x)))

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
    definitions:
      - target: simd128
        types: ints32
        implementation: (i32.ctz (local.get $x))
      - target: simd128
        types: ints64
        implementation: (i32.wrap_i64 (i64.ctz (local.get $x)))
