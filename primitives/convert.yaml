family: convert
uses: [lanes]

helpers: |
  // Each 32-bit half is put in the fraction of a power of two. Taking those off is exact, so only the sum rounds.
  function floatOfInt64<T extends ElementType>(V: Simd<T>, v: Vec<T>): Vec<"f64"> {
    const bits = V.reinterpret(v, u64);
    const high = u64.xor(u64.shiftRight(bits, 32), u64.splat(V.isSigned ? 0x4530000080000000n : 0x4530000000000000n));
    const low = u64.or(u64.and(bits, u64.splat(0xffffffffn)), u64.splat(0x4330000000000000n));
    const excess = 2 ** 84 + 2 ** 52 + (V.isSigned ? 2 ** 63 : 0);
    return f64.add(f64.sub(u64.reinterpret(high, f64), excess), u64.reinterpret(low, f64));
  }

  // The reverse, with the magnitude in two halves.
  function int64OfFloat<T extends ElementType>(v: Vec<"f64">, To: Simd<T>): Vec<T> {
    const size = f64.trunc(To.isSigned ? f64.abs(v) : v);
    const high = f64.trunc(f64.mul(size, 2 ** -32));
    const low = f64.sub(size, f64.mul(high, 2 ** 32));
    const fraction = (x) => f64.reinterpret(f64.add(x, 2 ** 52), To);
    const where = (mask) => f64.castMask(mask, To);
    const magnitude = To.or(To.shiftLeft(fraction(high), 32), To.and(fraction(low), To.splat(0xffffffffn)));
    const fitting = To.zeroUnless(where(f64.greaterThan(size, f64.zero())), magnitude);
    const isTooLarge = where(f64.greaterEqual(size, f64.splat(To.isSigned ? 2 ** 63 : 2 ** 64)));
    if (!To.isSigned) return To.select(isTooLarge, To.splat(To.maxValue), fitting);
    const negative = To.toVector(where(f64.lessThan(v, f64.zero())));
    return To.xor(To.select(isTooLarge, To.splat(To.maxValue), To.add(fitting, negative)), negative);
  }

primitives:
  - name: convert
    summary: Each lane as another type of the same width. A float truncates and saturates, with NaN giving 0. Integers wrap.
    types: all
    params: { v: register, to: { role: type, width: same } }
    returns: { role: register, of: to }
    reference: converted(to, v)
    examples:
      - { types: f32, args: [["NaN", 2147483648, -3.0e9, -1.9], i32], result: [0, 2147483647, -2147483648, -1] }
      - { types: f64, args: [[1022.99998194495], i64], result: [1022] }
    portable: |
      if (V.isFloat === to.isFloat) return V.reinterpret(v, to);
      if (V.bits === 64) return V.isFloat ? int64OfFloat(v, to) : floatOfInt64(V, v);
      return fromLanes(to, (lane) => Math.min(Math.max(V.extract(v, lane), to.minValue), to.maxValue));

  - name: reinterpret
    summary: The same bits as another type. Where the widths differ, lower lanes are the lower bits.
    types: all
    params: { v: register, to: type }
    returns: { role: register, of: to }
    atMost: "return V.bits === to.bits && !V.isFloat ? v : Infinity;"
    reference:
      body: |
        const whole = v.map((x) => toBits(V, x)).reduceRight((above, bits) => (above << BigInt(V.bits)) | bits);
        return to.laneIndexes.map((lane) => fromBits(to, whole >> BigInt(lane * to.bits)));
    examples:
      - { types: f32, args: [[1], u32], result: [1065353216] }

  - name: castMask
    summary: The same choice of lanes, as a mask of another type of the same width.
    types: all
    params: { mask: mask, to: { role: type, width: same } }
    returns: { role: mask, of: to }
    reference: mask
    portable: return to.notEqual(V.reinterpret(V.zeroUnless(mask, V.fromInt(1)), to), to.zero());

  - name: toVector
    summary: Every bit set in the selected lanes, and none in the others. As a float, that is NaN or 0.
    types: all
    params: { mask: mask }
    returns: register
    reference: "mask ? fromBits(V, -1n) : 0"
    examples:
      - { types: signed, args: [[true, false]], result: [-1, 0] }
    portable: return V.zeroUnless(mask, V.not(V.zero()));
