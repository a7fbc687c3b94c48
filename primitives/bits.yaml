family: bits
primitives:
  - name: shiftRight
    summary: Shifts every lane by `n`, modulo the lane width. Signed types keep their sign.
    types: ints
    params: { v: register, n: int }
    returns: register
    priority: 1
    reference: v >> BigInt(n & (V.bits - 1))
    definitions:
      - target: scalar
        types: [ints8, ints16, i32, ints64]
        implementation: v >> {{#fromNumber}}(n & ({{bits}} - 1)){{/fromNumber}}
      - target: scalar
        types: u32
        implementation: v >>> n
      - target: simd128
        implementation: ({{shape}}.shr{{sign}} (local.get $v) (local.get $n))

  - name: shiftRight
    functor: shiftRightByLanes
    summary: Shifts each lane by the same lane of `counts`, modulo the lane width.
    types: ints
    params: { v: register, counts: register }
    returns: register
    reference: v >> (counts & BigInt(V.bits - 1))
    portable: |
      let result = v;
      for (const lane of V.laneIndexes) {
        const count = V.extract(counts, lane);
        const shifted = V.shiftRight(v, V.bits === 64 ? Number(count & 63n) : count);
        result = V.insert(result, lane, V.extract(shifted, lane));
      }
      return result;

  - name: shiftRight
    functor: shiftRightIMask
    summary: Moves each selection `n` lanes down. A count that is negative, or not below the number of lanes, selects none.
    types: all
    params: { mask: imask, n: int }
    returns: imask
    reference:
      body: V.laneIndexes.map((lane) => n >= 0 && mask[lane + n] === true)
    definitions:
      - target: scalar
        implementation: "n === 0 ? mask : 0"
      - target: simd128
        implementation: |
          (select (i32.shr_u (local.get $mask) (local.get $n)) (i32.const 0) (i32.lt_u (local.get $n) (i32.const {{lanes}})))

  - name: leadingZeros
    summary: In each lane, the number of zero bits above the highest one.
    types: ints
    params: { v: register }
    returns: register
    priority: 1
    reference: V.bits - bitLength(v, V.bits)
    portable: |
      let result = v;
      for (const lane of V.laneIndexes) {
        const zeros = V.leadingZeros(V.extract(v, lane));
        result = V.insert(result, lane, V.bits === 64 ? BigInt(zeros) : zeros);
      }
      return result;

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

  - name: leadingZeros
    functor: leadingZerosIMask
    summary: The number of lanes above the highest selected one.
    types: all
    params: { mask: imask }
    returns: int
    reference:
      body: V.lanes - 1 - mask.lastIndexOf(true)
    definitions:
      - target: scalar
        implementation: 1 - (mask & 1)
      - target: simd128
        implementation: (i32.sub (i32.clz (local.get $mask)) (i32.sub (i32.const 32) (i32.const {{lanes}})))
