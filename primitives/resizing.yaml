# Loads and stores that change the width of the elements. They move one vector of the wider type, on every target.
family: resizing

helpers: |
  // At one lane there is no second vector to narrow with, so the element is converted on its own.
  function storeSaturated<T extends ElementType, U extends ElementType>(V: Simd<T>, array: ArrayOf<U>, index: int, v: Vec<T>, To: Simd<U>): void {
    const x = V.extract(v, 0);
    To.store(array, index, To.splat(To.isFloat ? x : Math.min(Math.max(Number(x), To.minValue), To.maxValue)));
  }

primitives:
  - name: loadWiden
    summary: A vector of the type of twice the width, from consecutive elements.
    types: [ints8, ints16, ints32, f32]
    params: { array: array, index: index }
    returns: { role: register, of: Wide }
    reference:
      body: V.laneIndexes.slice(0, Math.ceil(V.lanes / 2)).map((lane) => array.get(index + lane))
    bounds: checkRange(array, index, V.Wide.lanes);
    portable: return V.widenLow(V.loadPart(array, index, 0));

  - name: loadWiden
    functor: loadWidenTo
    summary: A vector of a given type of twice the width, converted from consecutive elements.
    types: [ints8, ints16, ints32, f32]
    params: { array: array, index: index, to: { role: type, width: double } }
    returns: { role: register, of: to }
    reference: &loadTo
      body: to.laneIndexes.map((lane) => converted(to, array.get(index + lane)))
    bounds: checkRange(array, index, to.lanes);
    portable: "return V.isFloat || to.isFloat ? V.widenLow(V.loadPart(array, index, 0), to) : V.Wide.convert(V.loadWiden(array, index), to);"

  - name: loadWiden
    functor: loadWidenBytes
    summary: A vector of a 32-bit type, converted from consecutive bytes.
    types: ints8
    params: { array: array, index: index, to: { role: type, types: [ints32, f32] } }
    returns: { role: register, of: to }
    reference: *loadTo
    bounds: checkRange(array, index, to.lanes);
    examples:
      - { types: u8, bits: 128, args: [[9, 255, 1, 2, 3], 1, f32], result: [255, 1, 2, 3] }
    portable: return V.Wide.widenLow(V.widenLow(V.loadPart(array, index, 1)), to);

  - name: storeNarrow
    summary: Writes the lanes as elements of half the width. Integers saturate, and floats round.
    types: [ints16, ints32, ints64, f64]
    params: { array: { role: array, of: Narrow, writable: true }, index: index, v: register }
    reference:
      - { types: f64, body: "for (const lane of V.laneIndexes) array.set(index + lane, v[lane]);" }
      - { types: ints, body: "for (const lane of V.laneIndexes) array.set(index + lane, saturateToHalf(V, v[lane]));" }
    bounds: checkRange(array, index, V.lanes);
    portable: |
      if (V.Narrow.lanes === 1) storeSaturated(V, array, index, v, V.Narrow);
      else V.Narrow.storePart(array, index, V.narrow(v, v), 0);

  - name: storeNarrow
    functor: storeNarrowTo
    summary: Writes the lanes, saturated to a given integer type of half the width.
    types: [ints16, ints32, ints64, floats]
    params:
      {
        array: { role: array, of: to, writable: true },
        index: index,
        v: register,
        to: { role: type, types: ints, width: half },
      }
    reference: &storeTo
      body: for (const lane of V.laneIndexes) array.set(index + lane, saturate(to, v[lane]));
    bounds: checkRange(array, index, V.lanes);
    portable: |
      if (to.lanes === 1) storeSaturated(V, array, index, v, to);
      else to.storePart(array, index, V.narrow(v, v, to), 0);

  - name: storeNarrow
    functor: storeNarrowToFloat
    summary: Writes the lanes, rounded to f32.
    types: f64
    params:
      { array: { role: array, of: to, writable: true }, index: index, v: register, to: { role: type, types: f32 } }
    reference:
      body: for (const lane of V.laneIndexes) array.set(index + lane, v[lane]);
    bounds: checkRange(array, index, V.lanes);
    portable: V.storeNarrow(array, index, v);

  - name: storeNarrow
    functor: storeNarrowBytes
    summary: Writes 32-bit lanes, saturated to bytes.
    types: [ints32, f32]
    params:
      { array: { role: array, of: to, writable: true }, index: index, v: register, to: { role: type, types: ints8 } }
    reference: *storeTo
    bounds: checkRange(array, index, V.lanes);
    portable: |
      if (to.lanes === 1) return storeSaturated(V, array, index, v, to);
      const halved = V.narrow(v, v, i16);
      to.storePart(array, index, i16.narrow(halved, halved, to), 1);

  - name: loadPart
    summary: Loads the low half of the lanes, or their low quarter, and gives 0 in the others.
    types: [ints8, ints16, ints32, f32]
    params: { array: array, index: index, quarter: { role: immediate, below: 2 } }
    returns: register
    reference:
      body: "V.laneIndexes.map((lane) => (lane < V.lanes / (2 << quarter) ? array.get(index + lane) : 0))"
    internal: true
    bounds: checkRange(array, index, Math.max(1, V.lanes >> (1 + quarter)));
    portable: return V.load(V.firstN(Math.max(1, V.lanes >> (1 + quarter))), array, index);

  - name: storePart
    summary: Writes the low half of the lanes, or their low quarter.
    types: [ints8, ints16, ints32, f32]
    params:
      { array: { role: array, writable: true }, index: index, v: register, quarter: { role: immediate, below: 2 } }
    reference:
      body: for (let lane = 0; lane < V.lanes / (2 << quarter); lane++) array.set(index + lane, v[lane]);
    internal: true
    bounds: checkRange(array, index, Math.max(1, V.lanes >> (1 + quarter)));
    portable: V.store(V.firstN(Math.max(1, V.lanes >> (1 + quarter))), array, index, v);
