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
          (i8x16.swizzle
            (local.get $v)
            (v128.xor
              (v128.const i8x16 0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15)
              (i8x16.splat (i32.mul (i32.const {{distance}}) (i32.const {{bytes}})))))
