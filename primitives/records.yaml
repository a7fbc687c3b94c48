# Arrays of records, such as x, y, z or r, g, b, a. algorithms/records.ts loads all the fields at once.
family: records

helpers: |
  function half<T extends ElementType>(V: Simd<T>, parity: number, a: Vec<T>, b: Vec<T>): Vec<T> {
    return parity === 0 ? V.evenLanes(a, b) : V.oddLanes(a, b);
  }

  // 3 shares no factor with the number of lanes, so across three vectors one field is in each lane exactly once.
  // This gives the record that has it there. 171 is the inverse of 3, modulo any number of lanes.
  function recordOfLane<T extends ElementType>(U: Simd<T>, field: number): Vec<T> {
    return U.and(U.mul(U.sub(U.iota(), U.fromInt(field)), U.fromInt(171)), U.fromInt(U.lanes - 1));
  }

  // The lanes in which the field lies within the first `vectors` of the three. `record` is its `recordOfLane`.
  function isWithin<T extends ElementType>(V: Simd<T>, record: Vec<Relatives[T]["Unsigned"]>, field: number, vectors: number): Mask<T> {
    const U = V.Unsigned;
    return U.castMask(U.lessThan(record, U.fromInt(Math.max(0, Math.ceil((vectors * V.lanes - field) / 3)))), V);
  }

primitives:
  - name: loadField2
    summary: One field from each of as many records of 2 elements as there are lanes.
    types: all
    params: { array: array, index: index, field: { role: immediate, below: 2 } }
    returns: register
    reference:
      body: V.laneIndexes.map((lane) => array.get(index + 2 * lane + field))
    bounds: checkRange(array, index, 2 * V.lanes);
    portable: return half(V, field, V.load(array, index), V.load(array, index + V.lanes));

  - name: loadField3
    summary: One field from each of as many records of 3 elements as there are lanes.
    types: all
    params: { array: array, index: index, field: { role: immediate, below: 3 } }
    returns: register
    reference:
      body: V.laneIndexes.map((lane) => array.get(index + 3 * lane + field))
    bounds: checkRange(array, index, 3 * V.lanes);
    examples:
      - { types: f64, bits: 128, args: [[1, 2, 3, 4, 5, 6], 0, 1], result: [2, 5] }
    portable: |
      if (V.lanes === 1) return V.load(array, index + field);
      const [U, vector] = [V.Unsigned, (k) => V.load(array, index + k * V.lanes)];
      const record = recordOfLane(U, field);
      const [inOne, inTwo] = [isWithin(V, record, field, 1), isWithin(V, record, field, 2)];
      const mixed = V.select(inOne, vector(0), V.select(inTwo, vector(1), vector(2)));
      return V.permute(mixed, U.and(U.mulAdd(U.iota(), U.fromInt(3), U.fromInt(field)), U.fromInt(V.lanes - 1)));

  - name: loadField4
    summary: One field from each of as many records of 4 elements as there are lanes.
    types: all
    params: { array: array, index: index, field: { role: immediate, below: 4 } }
    returns: register
    reference:
      body: V.laneIndexes.map((lane) => array.get(index + 4 * lane + field))
    bounds: checkRange(array, index, 4 * V.lanes);
    portable: |
      const pair = (k) => half(V, field & 1, V.load(array, index + k * V.lanes), V.load(array, index + (k + 1) * V.lanes));
      return half(V, field >> 1, pair(0), pair(2));

  - name: storeInterleaved2
    summary: Writes a record of 2 elements for each lane, with one field from each vector.
    types: all
    params: { array: { role: array, writable: true }, index: index, a: register, b: register }
    reference:
      body: for (const [offset, x] of a.flatMap((first, lane) => [first, b[lane]]).entries()) array.set(index + offset, x);
    bounds: checkRange(array, index, 2 * V.lanes);
    portable: |
      V.store(array, index, V.interleaveLow(a, b));
      V.store(array, index + V.lanes, V.interleaveHigh(a, b));

  - name: storeInterleaved3
    summary: Writes a record of 3 elements for each lane, with one field from each vector.
    types: all
    params: { array: { role: array, writable: true }, index: index, a: register, b: register, c: register }
    reference:
      body: for (const [offset, x] of a.flatMap((first, lane) => [first, b[lane], c[lane]]).entries()) array.set(index + offset, x);
    bounds: checkRange(array, index, 3 * V.lanes);
    portable: |
      if (V.lanes === 1) return [a, b, c].forEach((v, field) => V.store(array, index + field, v));
      const records = [0, 1, 2].map((field) => recordOfLane(V.Unsigned, field));
      const [first, second, third] = [a, b, c].map((v, field) => V.permute(v, records[field]));
      const within = [0, 1].map((field) => [0, 1, 2, 3].map((k) => isWithin(V, records[field], field, k)));
      for (const k of [0, 1, 2]) {
        const holds = (field) => V.xor(within[field][k + 1], within[field][k]);
        V.store(array, index + k * V.lanes, V.select(holds(0), first, V.select(holds(1), second, third)));
      }

  - name: storeInterleaved4
    summary: Writes a record of 4 elements for each lane, with one field from each vector.
    types: all
    params: { array: { role: array, writable: true }, index: index, a: register, b: register, c: register, d: register }
    reference:
      body: for (const [offset, x] of a.flatMap((first, lane) => [first, b[lane], c[lane], d[lane]]).entries()) array.set(index + offset, x);
    bounds: checkRange(array, index, 4 * V.lanes);
    portable: |
      V.storeInterleaved2(array, index, V.interleaveLow(a, c), V.interleaveLow(b, d));
      V.storeInterleaved2(array, index + 2 * V.lanes, V.interleaveHigh(a, c), V.interleaveHigh(b, d));
