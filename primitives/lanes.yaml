family: lanes
primitives:
  - name: extract
    summary: The element in one lane.
    types: all
    params: { v: register, lane: { role: immediate, below: lanes } }
    returns: element
    reference: { body: "v[lane]" }
    definitions:
      - target: scalar
        implementation: v
      - target: simd128
        types: [ints8, ints16]
        implementation: ({{shape}}.extract_lane{{sign}} {{lane}} (local.get $v))
      - target: simd128
        types: [ints32, ints64, floats]
        implementation: ({{shape}}.extract_lane {{lane}} (local.get $v))

  - name: insert
    summary: The vector with one lane replaced.
    types: all
    params: { v: register, lane: { role: immediate, below: lanes }, x: element }
    returns: register
    reference:
      body: "v.map((old, index) => (index === lane ? x : old))"
    definitions:
      - target: scalar
        implementation: x
      - target: simd128
        implementation: ({{shape}}.replace_lane {{lane}} (local.get $v) (local.get $x))

  - name: exchangeLanes
    summary: Swaps each lane with the one whose index differs by the bit `distance`.
    internal: true
    types: all
    params: { v: register, distance: { role: immediate, below: lanes } }
    returns: register
    reference:
      body: V.laneIndexes.map((lane) => v[lane ^ distance])
    portable: |
      let result = v;
      for (const lane of V.laneIndexes) result = V.insert(result, lane, V.extract(v, lane ^ distance));
      return result;
    definitions:
      - target: simd128
        implementation: |
          (i8x16.swizzle
            (local.get $v)
            (v128.xor
              (v128.const i8x16 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15)
              (i8x16.splat (i32.mul (i32.const {{distance}}) (i32.const {{bytes}})))))
