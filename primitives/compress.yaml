family: compress

helpers: |
  // For each lane, how many lanes below it are selected.
  function ranks<T extends ElementType>(U: Simd<T>, mask: Mask<T>): Vec<T> {
    const ones = U.zeroUnless(mask, U.fromInt(1));
    return U.sub(U.prefixSum(ones), ones);
  }

  // For each choice among four 32-bit lanes, the bytes that bring them to the front. A byte out of range gives 0.
  const A = 0x03020100;
  const B = 0x07060504;
  const C = 0x0b0a0908;
  const D = 0x0f0e0d0c;
  const Z = 0x80808080;
  const TO_FRONT = Uint32Array.of(
    Z, Z, Z, Z,  A, Z, Z, Z,  B, Z, Z, Z,  A, B, Z, Z,
    C, Z, Z, Z,  A, C, Z, Z,  B, C, Z, Z,  A, B, C, Z,
    D, Z, Z, Z,  A, D, Z, Z,  B, D, Z, Z,  A, B, D, Z,
    C, D, Z, Z,  A, C, D, Z,  B, C, D, Z,  A, B, C, D,
  );

primitives:
  - name: prefixSum
    summary: In each lane, the sum of the lanes up to and including it. Floats are added in steps that double.
    types: all
    params: { v: register }
    returns: register
    reference:
      body: |
        let sums = v;
        for (let step = 1; step < V.lanes; step *= 2) {
          sums = sums.map((x, lane, old) => (lane < step ? x : (toLane(V.type, old[lane - step] + x) as typeof x)));
        }
        return sums;
    examples:
      - { types: [ints32, f32], bits: 128, args: [[1, 2, 3, 4]], result: [1, 3, 6, 10] }
    portable: |
      let sums = v;
      for (const step of [1, 2, 4, 8, 16, 32, 64]) {
        if (step < V.lanes) {
          // Only −0 leaves every float as it is, and the slide brings in +0.
          const below = V.slideUp(sums, step);
          sums = V.add(sums, V.isFloat ? V.or(below, V.zeroUnless(V.firstN(step), V.splat(-0))) : below);
        }
      }
      return sums;

  - name: compress
    summary: The selected lanes, in order, in the lowest lanes. The rest are 0.
    types: all
    params: { mask: mask, v: register }
    returns: register
    reference: &compress
      body: |
        const kept = v.filter((_, lane) => mask[lane]);
        return V.laneIndexes.map((lane) => kept[lane] ?? 0);
    examples:
      - { types: [ints32, f32], bits: 128, args: [[false, true, false, true], [1, 2, 3, 4]], result: [2, 4, 0, 0] }
    portable: |
      if (V.bits >= 32 && V.lanes * V.bits === 128) {
        const chosen = V.toInt(V.toIMask(mask));
        const row = V.lanes === 4 ? chosen & 15 : 3 * (chosen & 1) + 6 * (chosen & 2);
        return u8.reinterpret(u8.permute(V.reinterpret(v, u8), u32.reinterpret(u32.load(TO_FRONT, 4 * row), u8)), V);
      }
      // A lane goes down by the number of gaps below it, one bit of that number at a time. No two lanes ever meet.
      const U = V.Unsigned;
      const kept = V.castMask(mask, U);
      let values = U.zeroUnless(kept, V.reinterpret(v, U));
      let gaps = U.zeroUnless(kept, ranks(U, U.not(kept)));
      for (const step of [1, 2, 4, 8, 16, 32, 64]) {
        if (step < V.lanes) {
          const moving = U.equal(U.and(gaps, U.fromInt(step)), U.fromInt(step));
          const move = (all) => {
            const leaving = U.zeroUnless(moving, all);
            return U.or(U.xor(all, leaving), U.slideDown(leaving, step));
          };
          values = move(values);
          gaps = move(gaps);
        }
      }
      return U.reinterpret(values, V);

  - name: expand
    summary: The lowest lanes of `v`, in order, in the selected lanes. The rest are 0.
    types: all
    params: { mask: mask, v: register }
    returns: register
    reference: &expand
      body: |
        let next = 0;
        return mask.map((selected) => (selected ? v[next++] : 0));
    examples:
      - { types: [ints32, f32], bits: 128, args: [[false, true, false, true], [1, 2, 3, 4]], result: [0, 1, 0, 2] }
    portable: return V.zeroUnless(mask, V.permute(v, ranks(V.Unsigned, V.castMask(mask, V.Unsigned))));

  - name: compressStore
    summary: Writes the selected lanes to consecutive elements, and gives their number. Nothing else is written.
    types: all
    params: { mask: mask, array: { role: array, writable: true }, index: index, v: register }
    returns: int
    bounds: checkRange(array, index, V.count(mask));
    reference: &compressStore
      body: |
        const kept = v.filter((_, lane) => mask[lane]);
        for (const [offset, x] of kept.entries()) array.set(index + offset, x);
        return kept.length;
    portable: |
      const count = V.count(mask);
      V.storeFirst(array, index, V.compress(mask, v), count);
      return count;

  - name: expandLoad
    summary: Reads as many consecutive elements as there are selected lanes, into those lanes. The rest are 0.
    types: all
    params: { mask: mask, array: array, index: index }
    returns: register
    bounds: checkRange(array, index, V.count(mask));
    reference: &expandLoad
      body: |
        let next = index;
        return mask.map((selected) => (selected ? array.get(next++) : 0));
    portable: return V.expand(mask, V.load(V.firstN(V.count(mask)), array, index));

  - name: compress
    functor: imaskCompress
    summary: The lanes that an integer mask selects, in order, in the lowest lanes.
    types: all
    params: { mask: imask, v: register }
    returns: register
    reference: *compress
    portable: return V.compress(V.toMask(mask), v);

  - name: expand
    functor: imaskExpand
    summary: The lowest lanes of `v`, in order, in the lanes that an integer mask selects.
    types: all
    params: { mask: imask, v: register }
    returns: register
    reference: *expand
    portable: return V.expand(V.toMask(mask), v);

  - name: compressStore
    functor: imaskCompressStore
    summary: Writes the lanes that an integer mask selects to consecutive elements, and gives their number.
    types: all
    params: { mask: imask, array: { role: array, writable: true }, index: index, v: register }
    returns: int
    reference: *compressStore
    bounds: checkRange(array, index, V.count(mask));
    portable: return V.compressStore(V.toMask(mask), array, index, v);

  - name: expandLoad
    functor: imaskExpandLoad
    summary: Reads consecutive elements into the lanes that an integer mask selects.
    types: all
    params: { mask: imask, array: array, index: index }
    returns: register
    reference: *expandLoad
    portable: return V.expandLoad(V.toMask(mask), array, index);
