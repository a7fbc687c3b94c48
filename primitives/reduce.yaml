family: reduce

helpers: |
  // Combines halves, then quarters, and so on, which takes one step for each bit of a lane's index.
  function reduce<T extends ElementType>(V: Simd<T>, v: Vec<T>, combine: (a: Vec<T>, b: Vec<T>) => Vec<T>): ElementOf<T> {
    let partial = v;
    for (const distance of [64, 32, 16, 8, 4, 2, 1]) {
      if (distance < V.lanes) partial = combine(partial, V.exchangeLanes(partial, distance));
    }
    return V.extract(partial, 0);
  }

  // Floats are compared by their bits, which tells −0 from +0. A NaN may have changed its own.
  function laneOf<T extends ElementType>(V: Simd<T>, v: Vec<T>, extreme: ElementOf<T>): int {
    if (V.lanes === 1) return 0;
    const S = V.Signed;
    const same = S.castMask(S.equal(V.reinterpret(v, S), V.reinterpret(V.splat(extreme), S)), V);
    return V.first(V.isFloat ? V.or(same, V.isNaN(v)) : same);
  }

primitives:
  - name: reduceAdd
    summary: The sum of the lanes. Integers wrap. Floats are added in pairs.
    types: all
    params: { v: register }
    returns: element
    reference:
      body: pairwise(V, v, (a, b) => a + b)
    portable: return reduce(V, v, V.add);

  - name: reduceAdd
    functor: maskReduceAdd
    summary: The sum of the selected lanes.
    types: all
    params: { mask: mask, v: register }
    returns: element
    reference: &maskReduceAdd
      - { types: ints, body: "pairwise(V, v.map((x, lane) => (mask[lane] ? x : 0n)), (a, b) => a + b)" }
      - { types: floats, body: "pairwise(V, v.map((x, lane) => (mask[lane] ? x : 0)), (a, b) => a + b)" }
    portable: return V.reduceAdd(V.zeroUnless(mask, v));

  - name: reduceAdd
    functor: imaskReduceAdd
    summary: The sum of the lanes that an integer mask selects.
    types: all
    params: { mask: imask, v: register }
    returns: element
    reference: *maskReduceAdd
    portable: return V.reduceAdd(V.toMask(mask), v);

  - name: reduceMul
    summary: The product of the lanes. Integers wrap. Floats are multiplied in pairs.
    types: all
    params: { v: register }
    returns: element
    reference:
      body: pairwise(V, v, (a, b) => a * b)
    portable: return reduce(V, v, V.mul);

  - name: reduceMin
    summary: The least lane, or NaN if any lane is.
    types: all
    params: { v: register }
    returns: element
    reference:
      - { types: ints, body: "v.reduce((a, b) => (a < b ? a : b))" }
      - { types: floats, body: Math.min(...v) }
    portable: return reduce(V, v, V.min);

  - name: reduceMax
    summary: The greatest lane, or NaN if any lane is.
    types: all
    params: { v: register }
    returns: element
    reference:
      - { types: ints, body: "v.reduce((a, b) => (a > b ? a : b))" }
      - { types: floats, body: Math.max(...v) }
    portable: return reduce(V, v, V.max);

  - name: reduceAnd
    summary: The bits that are set in every lane.
    types: ints
    params: { v: register }
    returns: element
    reference:
      body: v.reduce((a, b) => a & b)
    portable: return reduce(V, v, V.and);

  - name: reduceOr
    summary: The bits that are set in any lane.
    types: ints
    params: { v: register }
    returns: element
    reference:
      body: v.reduce((a, b) => a | b)
    portable: return reduce(V, v, V.or);

  - name: reduceXor
    summary: The bits that are set in an odd number of lanes.
    types: ints
    params: { v: register }
    returns: element
    reference:
      body: v.reduce((a, b) => a ^ b)
    portable: return reduce(V, v, V.xor);

  - name: indexOfMin
    summary: The lowest lane that holds the least value, or that holds NaN if any does.
    types: all
    params: { v: register }
    returns: int
    reference:
      - { types: ints, body: "v.findIndex((x) => v.every((other) => x <= other))" }
      - { types: floats, body: "v.findIndex((x) => Object.is(x, Math.min(...v)))" }
    examples:
      - { types: [ints32, f32], bits: 128, args: [[3, 1, 9, 1]], result: 1 }
    portable: return laneOf(V, v, V.reduceMin(v));

  - name: indexOfMax
    summary: The lowest lane that holds the greatest value, or that holds NaN if any does.
    types: all
    params: { v: register }
    returns: int
    reference:
      - { types: ints, body: "v.findIndex((x) => v.every((other) => x >= other))" }
      - { types: floats, body: "v.findIndex((x) => Object.is(x, Math.max(...v)))" }
    examples:
      - { types: [ints32, f32], bits: 128, args: [[3, 1, 9, 1]], result: 2 }
    portable: return laneOf(V, v, V.reduceMax(v));
