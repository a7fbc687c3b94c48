family: permute

helpers: |
  // Indexes are unsigned lanes of the same width, so that a negative one is out of range.
  function permuteBy<T extends ElementType>(V: Simd<T>, v: Vec<T>, indexesOf: (U: Simd<ElementType>) => Vec<ElementType>): Vec<T> {
    return V.permuteUnsigned(v, indexesOf(V.Unsigned));
  }

  // A count that is negative, or above the number of lanes, acts as that number.
  function distance<T extends ElementType>(V: Simd<T>, n: int): int {
    return n < 0 || n > V.lanes ? V.lanes : n;
  }

primitives:
  - name: permute
    functor: permuteUnsigned
    summary: In each lane, the lane of `v` that `indexes` names there. An index out of range gives 0.
    types: all
    params: { v: register, indexes: { role: register, of: Unsigned } }
    returns: register
    priority: 1
    reference: &permute
      body: indexes.map((index) => v[Number(index)] ?? 0)
    examples:
      - { types: u8, bits: 128, args: [[7, 8], [127, 128, 255, 1]], result: [0, 0, 0, 8] }
    portable: |
      const U = V.Unsigned;
      let result = V.zero();
      for (const lane of V.laneIndexes) {
        result = V.select(U.castMask(U.equal(indexes, U.fromInt(lane)), V), V.splat(V.extract(v, lane)), result);
      }
      return result;

  - name: permute
    functor: permuteSigned
    summary: In each lane, the lane of `v` that a signed index names there. An index out of range gives 0.
    types: all
    params: { v: register, indexes: { role: register, of: Signed } }
    returns: register
    reference: *permute
    portable: return V.permuteUnsigned(v, V.Signed.reinterpret(indexes, V.Unsigned));

  - name: broadcastLane
    summary: One lane of `v` in every lane. A lane out of range gives 0.
    types: all
    params: { v: register, lane: int }
    returns: register
    reference:
      body: v.map(() => v[lane] ?? 0)
    examples:
      - { bits: 128, args: [[4, 9], 1], result: [9] }
    portable: return permuteBy(V, v, (U) => U.fromInt(distance(V, lane)));

  - name: reverse
    summary: The lanes in the opposite order.
    types: all
    params: { v: register }
    returns: register
    reference:
      body: "[...v].reverse()"
    examples:
      - { bits: 128, args: [[1, 2]], result: [2, 1] }
    portable: "return V.lanes === 1 ? v : V.exchangeLanes(v, V.lanes - 1);"

  - name: slideUp
    summary: Moves each lane `n` lanes up, with zeros coming in. A count out of range leaves only zeros.
    types: all
    params: { v: register, n: int }
    returns: register
    reference:
      body: "V.laneIndexes.map((lane) => (n < 0 ? 0 : (v[lane - n] ?? 0)))"
    examples:
      - { types: [ints32, f32], bits: 128, args: [[1, 2, 3, 4], 1], result: [0, 1, 2, 3] }
    portable: return permuteBy(V, v, (U) => U.sub(U.iota(), U.fromInt(distance(V, n))));

  - name: slideDown
    summary: Moves each lane `n` lanes down, with zeros coming in. A count out of range leaves only zeros.
    types: all
    params: { v: register, n: int }
    returns: register
    reference:
      body: "V.laneIndexes.map((lane) => (n < 0 ? 0 : (v[lane + n] ?? 0)))"
    examples:
      - { types: [ints32, f32], bits: 128, args: [[1, 2, 3, 4], 1], result: [2, 3, 4, 0] }
    portable: return permuteBy(V, v, (U) => U.add(U.iota(), U.fromInt(distance(V, n))));

  - name: permute
    functor: permuteTwo
    summary: In each lane, the one that `indexes` names among the lanes of `a` and then of `b`. An index out of range gives 0.
    types: all
    params: { a: register, b: register, indexes: { role: register, of: Unsigned } }
    returns: register
    priority: -1000
    reference: &permuteTwo
      body: indexes.map((index) => [...a, ...b][Number(index)] ?? 0)
    examples:
      - { types: [ints32, f32], bits: 128, args: [[1, 2, 3, 4], [5, 6, 7, 8], [7, 0, 8, 4]], result: [8, 1, 0, 5] }
    portable: |
      const U = V.Unsigned;
      return V.or(V.permuteUnsigned(a, indexes), V.permuteUnsigned(b, U.sub(indexes, U.fromInt(V.lanes))));

  - name: permute
    functor: permuteTwoSigned
    summary: In each lane, the one that a signed index names among the lanes of `a` and then of `b`. An index out of range gives 0.
    types: all
    params: { a: register, b: register, indexes: { role: register, of: Signed } }
    returns: register
    priority: -1001
    reference: *permuteTwo
    portable: |
      const [S, U] = [V.Signed, V.Unsigned];
      const found = V.permuteTwo(a, b, S.reinterpret(indexes, U));
      return V.lanes <= 64 ? found : V.zeroUnless(S.castMask(S.greaterEqual(indexes, S.zero()), V), found);

  - name: shiftIn
    summary: "`current` moved up by `count` lanes, behind the top `count` lanes of `previous`."
    types: all
    params: { previous: register, current: register, count: { role: immediate, below: lanes+1 } }
    returns: register
    reference:
      body: "[...previous, ...current].slice(V.lanes - count, 2 * V.lanes - count)"
    examples:
      - { types: [ints32, f32], bits: 128, args: [[1, 2, 3, 4], [5, 6, 7, 8], 1], result: [4, 5, 6, 7] }
    portable: |
      if (V.lanes === 1) return count === 0 ? current : previous;
      return V.or(V.slideUp(current, count), V.slideDown(previous, V.lanes - count));

  - name: shuffleBytes
    summary: Sixteen bytes, each named by a constant among the first 16 of `a` and then of `b`, and 0 in any further lanes.
    internal: true
    types: u8
    params:
      a: register
      b: register
      b0: immediate
      b1: immediate
      b2: immediate
      b3: immediate
      b4: immediate
      b5: immediate
      b6: immediate
      b7: immediate
      b8: immediate
      b9: immediate
      b10: immediate
      b11: immediate
      b12: immediate
      b13: immediate
      b14: immediate
      b15: immediate
    returns: register
    reference:
      body: |
        const sources = [b0, b1, b2, b3, b4, b5, b6, b7, b8, b9, b10, b11, b12, b13, b14, b15];
        return V.laneIndexes.map((lane) => (lane < 16 ? ((sources[lane] < 16 ? a : b)[sources[lane] & 15] ?? 0) : 0));
    portable: |
      const sources = [b0, b1, b2, b3, b4, b5, b6, b7, b8, b9, b10, b11, b12, b13, b14, b15];
      const indexOf = (source) => ((source & 15) < V.lanes ? (source & 15) + (source >> 4) * V.lanes : 255);
      return V.zeroUnless(V.firstN(16), V.permuteTwo(a, b, V.set(...sources.map(indexOf))));
