family: lanes

# For bodies that have to go lane by lane.
helpers: |
  function toElement<T extends ElementType>(V: Simd<T>, x: number | bigint): ElementOf<T> {
    return V.bits === 64 && !V.isFloat ? BigInt(x) : Number(x);
  }

  function fromLanes<T extends ElementType>(V: Simd<T>, elementAt: (lane: number) => ElementOf<T>): Vec<T> {
    let result = V.splat(elementAt(0));
    for (const lane of V.laneIndexes) if (lane > 0) result = V.insert(result, lane, elementAt(lane));
    return result;
  }

  function mapLanes<T extends ElementType>(V: Simd<T>, v: Vec<T>, change: (x: ElementOf<T>) => ElementOf<T>): Vec<T> {
    return fromLanes(V, (lane) => change(V.extract(v, lane)));
  }

  function mapLanes2<T extends ElementType>(V: Simd<T>, a: Vec<T>, b: Vec<T>, combine: (x: ElementOf<T>, y: ElementOf<T>) => ElementOf<T>): Vec<T> {
    return fromLanes(V, (lane) => combine(V.extract(a, lane), V.extract(b, lane)));
  }

primitives:
  - name: extract
    summary: The element in one lane.
    types: all
    params: { v: register, lane: { role: immediate, below: lanes } }
    returns: element
    reference: { body: "v[lane]" }

  - name: insert
    summary: The vector with one lane replaced.
    types: all
    params: { v: register, lane: { role: immediate, below: lanes }, x: element }
    returns: register
    reference:
      body: "v.map((old, index) => (index === lane ? x : old))"

  - name: exchangeLanes
    summary: Swaps each lane with the one whose index differs by the bits of `distance`, so 1, 3 and 7 reverse groups of 2, 4 and 8.
    types: all
    params: { v: register, distance: { role: immediate, below: lanes } }
    returns: register
    reference:
      body: V.laneIndexes.map((lane) => v[lane ^ distance])
    portable: |
      let result = v;
      for (const lane of V.laneIndexes) result = V.insert(result, lane, V.extract(v, lane ^ distance));
      return result;
