family: create
uses: [lanes]
primitives:
  - name: zero
    summary: Zero in every lane.
    types: all
    returns: register
    reference: "0"
    portable: return V.fromInt(0);

  - name: splat
    summary: The same element in every lane.
    types: all
    params: { x: element }
    returns: register
    atMost: return x;
    reference: x

  - name: fromInt
    summary: An integer in every lane, whatever the element type. Generic code has no other way to write a constant.
    types: all
    params: { n: int }
    returns: register
    atMost: "return n < 0 ? Infinity : n;"
    reference: n
    portable: |
      if (V.bits === 64 && !V.isFloat) return V.splat(BigInt(n));
      return V.splat(n);

  - name: set
    summary: The given elements, repeated to fill the lanes. Those beyond the last lane are not used.
    types: all
    params: { first: element, rest: element... }
    caution:
      when: return rest.length >= V.lanes;
      say: has more values than lanes, and drops the rest. For a table, use `lookup`; for a vector of a fixed size, `withLanes`.
    returns: register
    reference:
      body: V.laneIndexes.map((lane) => [first, ...rest][lane % (rest.length + 1)])
    portable: |
      const elements = [first, ...rest];
      let v = V.splat(first);
      for (const lane of V.laneIndexes) {
        if (lane % elements.length !== 0) v = V.insert(v, lane, elements[lane % elements.length]);
      }
      return v;

  - name: iota
    summary: Each lane's own index.
    types: all
    returns: register
    reference: { body: V.laneIndexes }
    portable: return V.set(...V.laneIndexes.map((lane) => toElement(V, lane)));

  - name: iota
    functor: iotaFrom
    summary: "`start + step * lane` in each lane."
    types: all
    params: { start: element, step: element }
    returns: register
    reference:
      - { types: ints, body: "V.laneIndexes.map((lane) => start + step * BigInt(lane))" }
      - { types: f32, body: "V.laneIndexes.map((lane) => start + Math.fround(step * lane))" }
      - { types: f64, body: "V.laneIndexes.map((lane) => start + step * lane)" }
    portable: return V.add(V.splat(start), V.mul(V.splat(step), V.iota()));
