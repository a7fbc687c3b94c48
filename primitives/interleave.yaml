family: interleave
uses: [lanes]

helpers: |
  // Each lane of the result names its source among the lanes of `a` and then of `b`.
  function pickLanes<T extends ElementType>(V: Simd<T>, a: Vec<T>, b: Vec<T>, sourceOf: (lane: number) => number): Vec<T> {
    return fromLanes(V, (lane) => V.extract(sourceOf(lane) < V.lanes ? a : b, sourceOf(lane) % V.lanes));
  }

  function alternating(lanes: number, position: number): number {
    return (position >> 1) + (position & 1) * lanes;
  }

primitives:
  - name: interleaveLow
    summary: The first half of `a[0], b[0], a[1], b[1], …`.
    types: all
    params: { a: register, b: register }
    returns: register
    reference:
      body: "a.flatMap((x, lane) => [x, b[lane]]).slice(0, V.lanes)"
    examples:
      - { types: [ints32, f32], bits: 128, args: [[0, 1, 2, 3], [4, 5, 6, 7]], result: [0, 4, 1, 5] }
    portable: return pickLanes(V, a, b, (lane) => alternating(V.lanes, lane));

  - name: interleaveHigh
    summary: The second half of `a[0], b[0], a[1], b[1], …`.
    types: all
    params: { a: register, b: register }
    returns: register
    reference:
      body: "a.flatMap((x, lane) => [x, b[lane]]).slice(V.lanes)"
    examples:
      - { types: [ints32, f32], bits: 128, args: [[0, 1, 2, 3], [4, 5, 6, 7]], result: [2, 6, 3, 7] }
    portable: return pickLanes(V, a, b, (lane) => alternating(V.lanes, V.lanes + lane));

  - name: evenLanes
    summary: Every second lane of `a` and then `b`, from the first. With `oddLanes`, it undoes an interleaving.
    types: all
    params: { a: register, b: register }
    returns: register
    reference:
      body: "[...a, ...b].filter((_, position) => position % 2 === 0)"
    examples:
      - { types: [ints32, f32], bits: 128, args: [[0, 1, 2, 3], [4, 5, 6, 7]], result: [0, 2, 4, 6] }
    portable: return pickLanes(V, a, b, (lane) => 2 * lane);

  - name: oddLanes
    summary: Every second lane of `a` and then `b`, from the second.
    types: all
    params: { a: register, b: register }
    returns: register
    reference:
      body: "[...a, ...b].filter((_, position) => position % 2 === 1)"
    examples:
      - { types: [ints32, f32], bits: 128, args: [[0, 1, 2, 3], [4, 5, 6, 7]], result: [1, 3, 5, 7] }
    portable: return pickLanes(V, a, b, (lane) => 2 * lane + 1);
