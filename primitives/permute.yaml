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
    definitions:
      - target: scalar
        implementation: "indexes === 0{{Unsigned.n}} ? v : 0{{n}}"
      - target: simd128
        types: ints8
        implementation: (i8x16.swizzle (local.get $v) (local.get $indexes))
      # An index is held to the first one out of range, and spread over the bytes of its lane.
      - target: simd128
        types: [ints16, ints32, f32]
        implementation: |
          (i8x16.swizzle
            (local.get $v)
            (v128.or
              (i16x8.mul
                (i8x16.swizzle
                  ({{maskShape}}.min_u (local.get $indexes) ({{maskShape}}.splat (i32.const {{lanes}})))
                  {{laneStarts}})
                (i16x8.splat (i32.const {{bytes}})))
              {{bytesInLane}}))
      - target: simd128
        types: [ints64, f64]
        implementation: |
          (v128.or
            (v128.and
              (i8x16.shuffle 0 1 2 3 4 5 6 7 0 1 2 3 4 5 6 7 (local.get $v) (local.get $v))
              (i64x2.eq (local.get $indexes) (v128.const i64x2 0 0)))
            (v128.and {{#highHalf}}(local.get $v){{/highHalf}} (i64x2.eq (local.get $indexes) (v128.const i64x2 1 1))))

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
    definitions:
      - target: simd128
        implementation: (i8x16.swizzle (local.get $v) (i8x16.add {{bytesInLane}} {{#byteDistance}}(local.get $lane){{/byteDistance}}))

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
    definitions:
      - target: simd128
        implementation: (i8x16.swizzle (local.get $v) (i8x16.sub {{u8.laneOfByte}} {{#byteDistance}}(local.get $n){{/byteDistance}}))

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
    definitions:
      - target: simd128
        implementation: (i8x16.swizzle (local.get $v) (i8x16.add {{u8.laneOfByte}} {{#byteDistance}}(local.get $n){{/byteDistance}}))
