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
    reference:
      - { types: ints, body: "pairwise(V, v.map((x, lane) => (mask[lane] ? x : 0n)), (a, b) => a + b)" }
      - { types: floats, body: "pairwise(V, v.map((x, lane) => (mask[lane] ? x : 0)), (a, b) => a + b)" }
    portable: return V.reduceAdd(V.zeroUnless(mask, v));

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
