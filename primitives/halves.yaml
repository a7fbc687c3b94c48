# Floats of 16 bits, as storage only: IEEE 754's binary16 (F16), and the top half of an f32 (BF16).
family: halves

helpers: |
  // Writes the low half of each lane, where the high half is 0.
  function storeLowHalves(bits: Uint16Array, index: int, v: Vec<"u32">): void {
    i32.storeNarrow(bits, index, u32.reinterpret(v, i32), u16);
  }

primitives:
  - name: loadF16
    summary: A vector from the bits of consecutive half-precision floats. It is exact.
    types: f32
    params: { bits: { role: array, of: u16, halves: true }, index: index }
    returns: register
    reference:
      body: V.laneIndexes.map((lane) => fromShortFloat(bits.get(index + lane), 10))
    examples:
      - { bits: 128, args: [[0x3c00, 0xc100, 0x0001, 0x7c00], 0], result: [1, -2.5, 5.960464477539063e-8, "Infinity"] }
    bounds: checkRange(bits, index, V.lanes);
    # A subnormal is read with a leading 1, which is then taken off. No step has a subnormal operand, which is slow.
    portable: |
      const half = u16.loadWiden(bits, index, i32);
      const size = i32.shiftLeft(i32.and(half, i32.splat(0x7fff)), 13);
      const isSpecial = i32.greaterThan(size, i32.splat((31 << 23) - 1));
      const one = i32.splat(1 << 23);
      const isSubnormal = i32.lessThan(size, one);
      const bias = i32.add(i32.splat(112 << 23), i32.or(i32.zeroUnless(isSpecial, i32.splat(112 << 23)), i32.zeroUnless(isSubnormal, one)));
      const magnitude = V.sub(i32.reinterpret(i32.add(size, bias), V), V.zeroUnless(i32.castMask(isSubnormal, V), V.splat(2 ** -14)));
      return V.or(magnitude, i32.reinterpret(i32.shiftLeft(i32.shiftRight(half, 15), 31), V));

  - name: storeF16
    summary: Writes the bits of the nearest half-precision floats, with ties to even. Every NaN is written as 0x7e00.
    types: f32
    params: { bits: { role: array, of: u16, halves: true, writable: true }, index: index, v: register }
    reference:
      body: for (const lane of V.laneIndexes) bits.set(index + lane, toShortFloat(v[lane], 10));
    bounds: checkRange(bits, index, V.lanes);
    portable: |
      const magnitude = V.minFast(V.abs(v), V.splat(2 ** 16));
      const size = V.reinterpret(magnitude, u32);
      // Beside 0.5, an f32 has the spacing of the subnormals, so the addition rounds to them.
      const subnormal = u32.sub(V.reinterpret(V.add(magnitude, 0.5), u32), u32.splat(126 << 23));
      const isOdd = u32.and(u32.shiftRight(size, 13), u32.splat(1));
      const normal = u32.shiftRight(u32.add(u32.add(size, 0xfff - (112 << 23)), isOdd), 13);
      const unsigned = u32.select(V.castMask(V.lessThan(magnitude, V.splat(2 ** -14)), u32), subnormal, normal);
      const sign = u32.and(u32.shiftRight(V.reinterpret(v, u32), 16), u32.splat(0x8000));
      storeLowHalves(bits, index, u32.select(V.castMask(V.isNaN(v), u32), u32.splat(0x7e00), u32.or(unsigned, sign)));

  - name: loadBF16
    summary: A vector from the bits of consecutive bfloat16 numbers. It is exact.
    types: f32
    params: { bits: { role: array, of: u16 }, index: index }
    returns: register
    reference:
      body: V.laneIndexes.map((lane) => fromShortFloat(bits.get(index + lane), 7))
    examples:
      - { bits: 128, args: [[0x3f80, 0xc020, 0x8000, 0x7f80], 0], result: [1, -2.5, "-0", "Infinity"] }
    bounds: checkRange(bits, index, V.lanes);
    portable: return u32.reinterpret(u32.shiftLeft(u16.loadWiden(bits, index), 16), V);

  - name: storeBF16
    summary: Writes the bits of the nearest bfloat16 numbers, with ties to even. Every NaN is written as 0x7fc0.
    types: f32
    params: { bits: { role: array, of: u16, writable: true }, index: index, v: register }
    reference:
      body: for (const lane of V.laneIndexes) bits.set(index + lane, toShortFloat(v[lane], 7));
    bounds: checkRange(bits, index, V.lanes);
    portable: |
      const whole = V.reinterpret(v, u32);
      const isOdd = u32.and(u32.shiftRight(whole, 16), u32.splat(1));
      const rounded = u32.shiftRight(u32.add(u32.add(whole, 0x7fff), isOdd), 16);
      storeLowHalves(bits, index, u32.select(V.castMask(V.isNaN(v), u32), u32.splat(0x7fc0), rounded));
