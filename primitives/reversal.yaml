family: reversal

helpers: |
  const LOW_PARTS = [0x5555555555555555n, 0x3333333333333333n, 0x0f0f0f0f0f0f0f0fn, 0x00ff00ff00ff00ffn, 0x0000ffff0000ffffn, 0xffffffffn];
  const REVERSED_NIBBLES = Uint8Array.of(0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15);
  const REVERSED_HIGH_NIBBLES = Uint8Array.of(0, 128, 64, 192, 32, 160, 96, 224, 16, 144, 80, 208, 48, 176, 112, 240);

  // Swaps neighbouring parts of each size, from `least` bits up to half a lane.
  function swapParts<T extends ElementType>(V: Simd<T>, v: Vec<T>, least: number): Vec<T> {
    const U = V.Unsigned;
    let bits = V.reinterpret(v, U);
    LOW_PARTS.forEach((pattern, power) => {
      const size = 1 << power;
      if (size < least || size >= V.bits) return;
      const low = U.splat(V.bits === 64 ? pattern : Number(pattern & 0xffffffffn));
      bits = U.or(U.and(U.shiftRight(bits, size), low), U.shiftLeft(U.and(bits, low), size));
    });
    return U.reinterpret(bits, V);
  }

primitives:
  - name: byteSwap
    summary: The bytes of each lane in the opposite order, which converts between little-endian and big-endian.
    types: ints
    params: { v: register }
    returns: register
    reference: reverseDigits(v, V.bits, 8)
    examples:
      - { types: u32, args: [[0x11223344]], result: [0x44332211] }
    portable: |
      if (V.bits === 8 || u8.lanes === 1) return swapParts(V, v, 8);
      return u8.reinterpret(u8.exchangeLanes(V.reinterpret(v, u8), V.bits / 8 - 1), V);

  - name: reverseBits
    summary: The bits of each lane in the opposite order.
    types: ints
    params: { v: register }
    returns: register
    reference: reverseDigits(v, V.bits, 1)
    examples:
      - { types: u16, args: [[0x0001, 0x1234]], result: [0x8000, 0x2c48] }
    portable: |
      if (u8.lanes < 16) return swapParts(V, v, 1);
      const bytes = V.reinterpret(V.byteSwap(v), u8);
      const high = u8.lookup(REVERSED_HIGH_NIBBLES, u8.and(bytes, u8.splat(15)));
      return u8.reinterpret(u8.or(high, u8.lookup(REVERSED_NIBBLES, u8.shiftRight(bytes, 4))), V);
