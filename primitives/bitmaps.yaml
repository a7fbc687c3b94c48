family: bitmaps

helpers: |
  function checkBits(bitmap: Uint8Array, bit: int, count: int): void {
    checkRange(bitmap, bit >> 3, ((bit & 7) + count + 7) >> 3);
  }

primitives:
  - name: toIMask
    functor: intToIMask
    summary: Selects lane `i` if bit `i` of the integer is set. Lanes from 32 up are not selected.
    types: all
    params: { bits: int }
    returns: imask
    reference:
      body: V.laneIndexes.map((lane) => lane < 32 && ((bits >>> lane) & 1) === 1)
    examples:
      - { types: [ints32, f32], bits: 128, args: [0x35], result: [true, false, true, false] }
    portable: |
      let mask = V.firstN(0);
      for (let lane = 0; lane < Math.min(V.lanes, 32); lane++) {
        if ((bits >>> lane) & 1) mask = V.or(mask, V.xor(V.firstN(lane), V.firstN(lane + 1)));
      }
      return V.toIMask(mask);

  - name: toInt
    summary: The first 32 lanes of an integer mask as a plain integer, with lane 0 in bit 0.
    types: all
    params: { mask: imask }
    returns: int
    caution:
      when: return V.lanes > 32;
      say: drops the lanes from 32 up. Use `toBigInt`, `count` or `forEachSelected`, which see them all.
    reference:
      body: "mask.slice(0, 32).reduce((bits, selected, lane) => (selected ? bits | (1 << lane) : bits), 0)"
    portable: |
      let bits = 0;
      for (let lane = 0; lane < Math.min(V.lanes, 32); lane++) {
        if (V.first(V.andNot(V.toMask(mask), V.firstN(lane))) === lane) bits |= 1 << lane;
      }
      return bits;

  - name: testBit
    summary: Whether a lane is selected. A lane out of range is not.
    types: all
    params: { mask: mask, lane: int }
    returns: boolean
    reference:
      body: mask[lane] === true
    portable: return V.testBit(V.toIMask(mask), lane);

  - name: testBit
    functor: testBitIMask
    summary: Whether an integer mask selects a lane. A lane out of range is not selected.
    types: all
    params: { mask: imask, lane: int }
    returns: boolean
    reference:
      body: mask[lane] === true
    portable: return V.extractBits(mask, lane, 1) !== 0;

  - name: extractBits
    summary: "`count` lanes from `start`, as the low bits of an integer. `count` is clamped to between 0 and 32, and a `start` out of range gives 0."
    types: all
    params: { mask: imask, start: int, count: int }
    returns: int
    reference:
      body: |
        const field = start < 0 ? [] : mask.slice(start, start + Math.max(0, Math.min(count, 32)));
        return field.reduceRight((bits, selected) => 2 * bits + Number(selected), 0);
    examples:
      - { types: [ints32, f32], bits: 128, args: [[true, false, true, true], 1, 2], result: 2 }
    portable: |
      if (count <= 0) return 0;
      return V.toInt(V.shiftRight(mask, start)) & (-1 >>> (32 - Math.min(count, 32)));

  - name: insertBits
    summary: Replaces `count` lanes from `start` with the low bits of an integer. `count` is clamped to between 0 and 32, and a `start` out of range changes nothing.
    types: all
    params: { mask: imask, start: int, count: int, bits: int }
    returns: imask
    reference:
      body: |
        const isReplaced = (lane: number) => start >= 0 && lane >= start && lane - start < Math.min(count, 32);
        return mask.map((old, lane) => (isReplaced(lane) ? ((bits >>> (lane - start)) & 1) === 1 : old));
    portable: |
      const field = count <= 0 ? 0 : -1 >>> (32 - Math.min(count, 32));
      return V.or(V.andNot(mask, V.shiftLeft(V.toIMask(field), start)), V.shiftLeft(V.toIMask(bits & field), start));

  - name: insertBit
    summary: Selects one lane, or clears it. A lane out of range changes nothing.
    types: all
    params: { mask: imask, lane: int, selected: boolean }
    returns: imask
    reference:
      body: "mask.map((old, index) => (index === lane ? selected : old))"
    portable: "return V.insertBits(mask, lane, 1, selected ? 1 : 0);"

  - name: loadIMask
    summary: An integer mask from consecutive bits of a bitmap, in which bit 0 is the lowest of byte 0. `bit` need not start a byte.
    types: all
    params: { bitmap: { role: array, of: u8 }, bit: int }
    returns: imask
    reference: &load
      body: V.laneIndexes.map((lane) => ((bitmap.get(Math.floor((bit + lane) / 8)) >> BigInt((bit + lane) & 7)) & 1n) === 1n)
    bounds: checkBits(bitmap, bit, V.lanes);
    portable: |
      const [count, offset] = [Math.min(V.lanes, 8), bit & 7];
      let mask = V.toIMask(0);
      for (const byte of [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]) {
        if (8 * byte < V.lanes) {
          const at = (bit >> 3) + byte;
          const pair = bitmap[at] | (bitmap[at + ((offset + count - 1) >> 3)] << 8);
          mask = V.insertBits(mask, 8 * byte, count, pair >> offset);
        }
      }
      return mask;

  - name: loadMask
    summary: A mask from consecutive bits of a bitmap.
    types: all
    params: { bitmap: { role: array, of: u8 }, bit: int }
    returns: mask
    reference: *load
    examples:
      - { types: [ints32, f32], bits: 128, args: [[0x40, 0x02], 6], result: [true, false, false, true] }
    portable: return V.toMask(V.loadIMask(bitmap, bit));

  - name: storeMask
    functor: storeIMask
    summary: Writes an integer mask to consecutive bits of a bitmap. The other bits of the first and last bytes are kept.
    types: all
    params: { bitmap: { role: array, of: u8, writable: true }, bit: int, mask: imask }
    reference: &storeMask
      body: |
        for (const end of [bit, bit + V.lanes - 1]) bitmap.get(Math.floor(end / 8));
        for (const lane of V.laneIndexes) {
          const [at, place] = [Math.floor((bit + lane) / 8), 1n << BigInt((bit + lane) & 7)];
          bitmap.set(at, mask[lane] ? bitmap.get(at) | place : bitmap.get(at) & ~place);
        }
    bounds: checkBits(bitmap, bit, V.lanes);
    portable: |
      const [count, offset] = [Math.min(V.lanes, 8), bit & 7];
      const field = ((1 << count) - 1) << offset;
      for (const byte of [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]) {
        if (8 * byte < V.lanes) {
          const at = (bit >> 3) + byte;
          const bits = V.extractBits(mask, 8 * byte, count) << offset;
          bitmap[at] = field === 0xff ? bits : (bitmap[at] & ~field) | bits;
          if (field > 0xff) bitmap[at + 1] = (bitmap[at + 1] & ~(field >> 8)) | (bits >> 8);
        }
      }

  - name: storeMask
    summary: Writes a mask to consecutive bits of a bitmap.
    types: all
    params: { bitmap: { role: array, of: u8, writable: true }, bit: int, mask: mask }
    reference: *storeMask
    portable: V.storeMask(bitmap, bit, V.toIMask(mask));

  - name: toBigInt
    summary: The first 64 lanes of an integer mask as a bigint, with lane 0 in bit 0. No built-in target has more.
    types: all
    params: { mask: imask }
    returns: { role: element, of: u64 }
    reference:
      body: "mask.slice(0, 64).reduceRight((bits, selected) => 2n * bits + BigInt(selected), 0n)"
    portable: |
      const low = BigInt(V.toInt(mask) >>> 0);
      return V.lanes <= 32 ? low : BigInt.asUintN(64, low | (BigInt(V.extractBits(mask, 32, 32) >>> 0) << 32n));
