family: gather

# Indexes are lanes of the same width as the elements. Read as unsigned, a negative one is out of range.
helpers: |
  function checkIndexes<T extends ElementType>(U: Simd<T>, mask: Mask<T>, length: int, indexes: Vec<T>): void {
    if (U.any(U.and(mask, U.greaterEqual(indexes, U.fromInt(length))))) {
      throw new RangeError("an index of a gather or a scatter is outside its array.");
    }
  }

primitives:
  - name: gather
    functor: gatherUnsigned
    summary: In each lane, the element that `indexes` names there.
    types: [ints32, ints64, floats]
    params: { array: array, indexes: { role: register, of: Unsigned } }
    returns: register
    reference: &gather
      body: indexes.map((index) => array.get(Number(index)))
    priority: 1
    bounds: checkIndexes(V.Unsigned, V.Unsigned.firstN(V.lanes), array.length, indexes);
    examples:
      - { types: f32, args: [[10, 20, 30], [2, 0]], result: [30, 10] }
    portable: return V.gather(V.firstN(V.lanes), array, indexes);

  - name: gather
    functor: maskGatherUnsigned
    summary: Gathers the selected lanes, and gives 0 in the others, whose indexes may be anything.
    types: [ints32, ints64, floats]
    params: { mask: mask, array: array, indexes: { role: register, of: Unsigned } }
    returns: register
    reference: &maskGather
      body: "indexes.map((index, lane) => (mask[lane] ? array.get(Number(index)) : 0))"
    priority: 1
    bounds: checkIndexes(V.Unsigned, V.castMask(mask, V.Unsigned), array.length, indexes);
    portable: |
      let result = V.zero();
      for (const lane of V.laneIndexes) {
        if (V.testBit(mask, lane)) result = V.insert(result, lane, array[Number(V.Unsigned.extract(indexes, lane))]);
      }
      return result;

  - name: gather
    functor: imaskGatherUnsigned
    summary: Gathers the lanes that an integer mask selects, and gives 0 in the others.
    types: [ints32, ints64, floats]
    params: { mask: imask, array: array, indexes: { role: register, of: Unsigned } }
    returns: register
    reference: *maskGather
    priority: 1
    portable: return V.gather(V.toMask(mask), array, indexes);

  - name: gather
    functor: gatherSigned
    summary: In each lane, the element that a signed index names there.
    types: [ints32, ints64, floats]
    params: { array: array, indexes: { role: register, of: Signed } }
    returns: register
    reference: *gather
    portable: return V.gather(array, V.Signed.reinterpret(indexes, V.Unsigned));

  - name: gather
    functor: maskGatherSigned
    summary: Gathers the selected lanes by signed indexes, and gives 0 in the others.
    types: [ints32, ints64, floats]
    params: { mask: mask, array: array, indexes: { role: register, of: Signed } }
    returns: register
    reference: *maskGather
    portable: return V.gather(mask, array, V.Signed.reinterpret(indexes, V.Unsigned));

  - name: gather
    functor: imaskGatherSigned
    summary: Gathers the lanes that an integer mask selects by signed indexes, and gives 0 in the others.
    types: [ints32, ints64, floats]
    params: { mask: imask, array: array, indexes: { role: register, of: Signed } }
    returns: register
    reference: *maskGather
    portable: return V.gather(V.toMask(mask), array, indexes);
