family: scatter
uses: [gather]
primitives:
  - name: scatter
    functor: scatterUnsigned
    summary: Writes each lane to the element that `indexes` names there. Where two name the same, the highest lane wins.
    types: [ints32, ints64, floats]
    params: { array: { role: array, writable: true }, indexes: { role: register, of: Unsigned }, v: register }
    reference: &scatter
      body: writeAll(array, indexes.map((index, lane) => [Number(index), v[lane]]));
    priority: 1
    bounds: checkIndexes(V.Unsigned, V.Unsigned.firstN(V.lanes), array.length, indexes);
    portable: V.scatter(V.firstN(V.lanes), array, indexes, v);

  - name: scatter
    functor: maskScatterUnsigned
    summary: Scatters the selected lanes only. The indexes of the others may be anything.
    types: [ints32, ints64, floats]
    params:
      { mask: mask, array: { role: array, writable: true }, indexes: { role: register, of: Unsigned }, v: register }
    reference: &maskScatter
      body: writeAll(array, V.laneIndexes.filter((lane) => mask[lane]).map((lane) => [Number(indexes[lane]), v[lane]]));
    priority: 1
    bounds: checkIndexes(V.Unsigned, V.castMask(mask, V.Unsigned), array.length, indexes);
    portable: |
      for (const lane of V.laneIndexes) {
        if (V.testBit(mask, lane)) array[Number(V.Unsigned.extract(indexes, lane))] = V.extract(v, lane);
      }

  - name: scatter
    functor: imaskScatterUnsigned
    summary: Scatters only the lanes that an integer mask selects.
    types: [ints32, ints64, floats]
    params:
      { mask: imask, array: { role: array, writable: true }, indexes: { role: register, of: Unsigned }, v: register }
    reference: *maskScatter
    priority: 1
    portable: V.scatter(V.toMask(mask), array, indexes, v);

  - name: scatter
    functor: scatterSigned
    summary: Writes each lane to the element that a signed index names there.
    types: [ints32, ints64, floats]
    params: { array: { role: array, writable: true }, indexes: { role: register, of: Signed }, v: register }
    reference: *scatter
    portable: V.scatter(array, V.Signed.reinterpret(indexes, V.Unsigned), v);

  - name: scatter
    functor: maskScatterSigned
    summary: Scatters the selected lanes only, by signed indexes.
    types: [ints32, ints64, floats]
    params: { mask: mask, array: { role: array, writable: true }, indexes: { role: register, of: Signed }, v: register }
    reference: *maskScatter
    portable: V.scatter(mask, array, V.Signed.reinterpret(indexes, V.Unsigned), v);

  - name: scatter
    functor: imaskScatterSigned
    summary: Scatters only the lanes that an integer mask selects, by signed indexes.
    types: [ints32, ints64, floats]
    params:
      { mask: imask, array: { role: array, writable: true }, indexes: { role: register, of: Signed }, v: register }
    reference: *maskScatter
    portable: V.scatter(V.toMask(mask), array, indexes, v);
