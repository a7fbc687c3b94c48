family: lanes
extensions:
  - functor: extract
    definitions:
      - target: simd128
        types: [ints8, ints16]
        implementation: ({{shape}}.extract_lane{{sign}} {{lane}} (local.get $v))
      - target: simd128
        types: [ints32, ints64, floats]
        implementation: ({{shape}}.extract_lane {{lane}} (local.get $v))

  - functor: insert
    definitions:
      - target: simd128
        implementation: ({{shape}}.replace_lane {{lane}} (local.get $v) (local.get $x))

  - functor: exchangeLanes
    definitions:
      - target: simd128
        implementation: |
          (i8x16.shuffle{{#each u8.laneIndexes}} {{xor this (mul distance bytes)}}{{/each}} (local.get $v) (local.get $v))
