family: ordering

helpers: |
  // Calls `visit` for each distance between two lanes. A few are unrolled, so that each slide is a constant shuffle.
  function eachDistance<T extends ElementType>(V: Simd<T>, visit: (distance: int) => void): void {
    if (V.lanes > 8) for (let distance = 1; distance < V.lanes; distance++) visit(distance);
    else for (const distance of [1, 2, 3, 4, 5, 6, 7]) if (distance < V.lanes) visit(distance);
  }

  // A bitonic network. Each run is merged with its mirror image, and then cleaned up at halving distances.
  function sortIntegers<T extends ElementType>(V: Simd<T>, v: Vec<T>): Vec<T> {
    let sorted = v;
    const order = (distance, topBit) => {
      const other = V.exchangeLanes(sorted, distance);
      const isLower = V.equal(V.and(V.iota(), V.fromInt(topBit)), V.zero());
      sorted = V.select(isLower, V.min(sorted, other), V.max(sorted, other));
    };
    for (const run of [1, 2, 4, 8, 16, 32, 64]) {
      if (run < V.lanes) {
        order(2 * run - 1, run);
        for (const distance of [32, 16, 8, 4, 2, 1]) if (distance < run) order(distance, distance);
      }
    }
    return sorted;
  }

primitives:
  - name: sort
    summary: The lanes in ascending order, as a typed array sorts them, with −0 before +0 and NaN last.
    types: all
    params: { v: register }
    returns: register
    reference:
      - { types: ints, body: "[...v].sort((a, b) => Number(a - b))" }
      - { types: floats, body: Array.from(Float64Array.from(v).sort()) }
    examples:
      - { types: f32, bits: 128, args: [["NaN", 0, "-0", -1]], result: [-1, "-0", 0, "NaN"] }
    portable: |
      if (V.lanes === 1) return v;
      if (!V.isFloat) return sortIntegers(V, v);
      // With the magnitude of each negative float flipped, their bits are in order as integers. A NaN is made positive.
      const S = V.Signed;
      const flip = (bits) => S.xor(bits, S.zeroUnless(S.lessThan(bits, S.zero()), S.splat(S.maxValue)));
      const keys = flip(V.reinterpret(V.andNot(v, V.zeroUnless(V.isNaN(v), V.splat(-0))), S));
      return S.reinterpret(flip(S.sort(keys)), V);

  # Narrower lanes have too few bits: a vector may have 64 or 128 of them.
  - name: conflict
    summary: In each lane, bit `i` is set if lane `i` is below it and equal to it.
    types: [ints32, ints64]
    params: { v: register }
    returns: register
    reference:
      body: "v.map((x, lane) => v.slice(0, lane).reduce((bits, other, i) => (other === x ? bits | (1n << BigInt(i)) : bits), 0n))"
    examples:
      - { types: ints32, bits: 128, args: [[7, 7, 2, 7]], result: [0, 1, 0, 3] }
    portable: |
      const ownBit = V.shiftLeft(V.fromInt(1), V.iota());
      let bits = V.zero();
      eachDistance(V, (distance) => {
        bits = V.or(bits, V.zeroUnless(V.equal(v, V.slideUp(v, distance)), V.slideUp(ownBit, distance)));
      });
      return bits;

  - name: conflictFree
    summary: The lanes that equal no lane below them.
    types: all
    params: { v: register }
    returns: mask
    reference:
      body: v.map((x, lane) => v.slice(0, lane).every((other) => other !== x))
    examples:
      - { types: [ints32, f32], bits: 128, args: [[7, 7, 2, 7]], result: [true, false, true, false] }
    portable: return V.conflictFree(V.firstN(V.lanes), v);

  - name: conflictFree
    functor: maskConflictFree
    summary: Of the selected lanes, those that equal no selected lane below them.
    types: all
    params: { mask: mask, v: register }
    returns: mask
    reference: &free
      body: v.map((x, lane) => mask[lane] && v.slice(0, lane).every((other, i) => !mask[i] || other !== x))
    portable: |
      const selected = V.zeroUnless(mask, V.fromInt(1));
      let free = mask;
      eachDistance(V, (distance) => {
        free = V.andNot(free, V.equal(V.notEqual(V.slideUp(selected, distance), V.zero()), v, V.slideUp(v, distance)));
      });
      return free;

  - name: conflictFree
    functor: imaskConflictFree
    summary: Of the lanes that an integer mask selects, those that equal no selected lane below them.
    types: all
    params: { mask: imask, v: register }
    returns: mask
    reference: *free
    portable: return V.conflictFree(V.toMask(mask), v);
