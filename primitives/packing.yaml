# Integers of any number of bits, side by side in bytes. The first is in the lowest bits, whatever the number of lanes.
family: packing

helpers: |
  function checkFields<T extends ElementType>(V: Simd<T>, bytes: Uint8Array, bit: int, width: int): void {
    if (width < 0 || width > V.bits) throw new RangeError("A packed integer has from 0 bits to as many as a lane.");
    if (width > 0) checkRange(bytes, bit >> 3, ((bit & 7) + V.lanes * width + 7) >> 3);
  }

primitives:
  - name: loadPacked
    summary: A vector of integers of `width` bits each, which lie side by side from a given bit of `bytes`.
    types: [u8, u16, u32]
    params: { bytes: { role: array, of: u8 }, bit: int, width: int }
    returns: register
    reference:
      body: |
        const bitAt = (at: number) => (bytes.get(Math.floor(at / 8)) >> BigInt(at & 7)) & 1n;
        const bitsOf = (lane: number) => Array.from({ length: width }, (_, k) => bitAt(bit + lane * width + k));
        return V.laneIndexes.map((lane) => bitsOf(lane).reduceRight((above, one) => 2n * above + one, 0n));
    examples:
      - { types: u32, bits: 128, args: [[0x21, 0x43, 0x65], 4, 4], result: [2, 3, 4, 5] }
    bounds: checkFields(V, bytes, bit, width);
    # Each lane fetches the bytes that its field starts in, and the same again from one byte on, for the top bits.
    portable: |
      if (width === 0) return V.zero();
      const [start, offset, field] = [bit >> 3, bit & 7, -1 >>> (32 - width)];
      const count = (offset + V.lanes * width + 7) >> 3;
      if (u8.lanes === 1) {
        let value: int = bytes[start] >> offset;
        for (let k = 1; k < count; k++) value |= bytes[start + k] << (8 * k - offset);
        return V.fromInt(value & field);
      }
      const inGroup = V.mulAdd(V.and(V.iota(), V.splat(7)), V.fromInt(width), V.fromInt(offset));
      const first = V.mulAdd(V.shiftRight(V.iota(), 3), V.fromInt(width), V.shiftRight(inGroup, 3));
      const sources = V.reinterpret(V.mulAdd(first, V.splat(0x01010101), V.splat(0x03020100)), u8);
      const hasRoom = start + u8.lanes < bytes.length;
      const window = (k) => (hasRoom ? u8.load(bytes, start + k) : u8.load(u8.firstN(count - k), bytes, start + k));
      const [low, high] = [0, 1].map((k) => u8.reinterpret(u8.permuteUnsigned(window(k), sources), V));
      const shift = V.and(inGroup, V.splat(7));
      return V.and(V.or(V.shiftRight(low, shift), V.shiftLeft(V.add(high, high), V.xor(shift, V.splat(7)))), V.fromInt(field));

  - name: storePacked
    summary: Writes the low `width` bits of each lane side by side, from a given bit of `bytes`. The bits around them are kept.
    types: [u8, u16, u32]
    params: { bytes: { role: array, of: u8, writable: true }, bit: int, width: int, v: register }
    reference:
      body: |
        for (let k = 0; k < V.lanes * width; k++) {
          const [at, place] = [Math.floor((bit + k) / 8), 1n << BigInt((bit + k) & 7)];
          const isSet = (v[Math.floor(k / width)] >> BigInt(k % width)) & 1n;
          bytes.set(at, isSet ? bytes.get(at) | place : bytes.get(at) & ~place);
        }
    bounds: checkFields(V, bytes, bit, width);
    portable: |
      if (width === 0) return;
      let at: int = bit >> 3;
      let held: int = bit & 7;
      let pending: int = bytes[at] & ((1 << held) - 1);
      const put = (value: int, size: int) => {
        let rest: int = value >>> 1 >>> (7 - held);
        pending |= value << held;
        for (held += size; held >= 8; held -= 8) {
          bytes[at++] = pending;
          pending = rest;
          rest >>>= 8;
        }
      };
      const fields = V.and(v, V.fromInt(-1 >>> (32 - width)));
      if (u8.lanes === 1) put(V.extract(fields, 0), width);
      else {
        // Joins the fields of each two lanes in one of twice the width.
        const join = (N, parts, size) => {
          const [W, pairs] = [N.Wide, N.reinterpret(parts, N.Wide)];
          return W.or(W.and(pairs, W.splat(N.maxValue)), W.shiftLeft(W.shiftRight(pairs, N.bits), size));
        };
        const words = V.bits === 32 ? fields : join(u16, V.bits === 16 ? fields : join(u8, fields, width), width * (16 / V.bits));
        for (const lane of u32.laneIndexes) put(u32.extract(words, lane), width * (32 / V.bits));
      }
      if (held > 0) bytes[at] = (bytes[at] & (-1 << held)) | pending;
