family: permute
extensions:
  - functor: permuteUnsigned
    definitions:
      - target: simd128
        types: ints8
        implementation: (i8x16.swizzle (local.get $v) (local.get $indexes))
      # An index is held to the first one out of range, and spread over the bytes of its lane.
      - target: simd128
        types: [ints16, ints32, f32]
        implementation: |
          (i8x16.swizzle
            (local.get $v)
            (v128.or
              ({{maskShape}}.mul
                ({{maskShape}}.min_u (local.get $indexes) ({{maskShape}}.splat (i32.const {{lanes}})))
                (i8x16.splat (i32.const {{bytes}})))
              {{bytesInLane}}))
      - target: simd128
        types: [ints64, f64]
        implementation: |
          (v128.or
            (v128.and
              (i8x16.shuffle 0 1 2 3 4 5 6 7 0 1 2 3 4 5 6 7 (local.get $v) (local.get $v))
              (i64x2.eq (local.get $indexes) (v128.const i64x2 0 0)))
            (v128.and {{#highHalf}}(local.get $v){{/highHalf}} (i64x2.eq (local.get $indexes) (v128.const i64x2 1 1))))

  - functor: broadcastLane
    definitions:
      - target: simd128
        implementation: (i8x16.swizzle (local.get $v) (i8x16.add {{bytesInLane}} {{#byteDistance}}(local.get $lane){{/byteDistance}}))

  - functor: slideUp
    definitions:
      - target: simd128
        implementation: (i8x16.swizzle (local.get $v) (i8x16.sub {{u8.laneOfByte}} {{#byteDistance}}(local.get $n){{/byteDistance}}))

  - functor: slideDown
    definitions:
      - target: simd128
        implementation: (i8x16.swizzle (local.get $v) (i8x16.add {{u8.laneOfByte}} {{#byteDistance}}(local.get $n){{/byteDistance}}))

  - functor: shiftIn
    definitions:
      - target: simd128
        implementation: |
          (i8x16.shuffle{{#each u8.laneIndexes}} {{add this (mul (sub lanes count) bytes)}}{{/each}}
            (local.get $previous) (local.get $current))

  - functor: shuffleBytes
    definitions:
      - target: simd128
        implementation: |
          (i8x16.shuffle {{b0}} {{b1}} {{b2}} {{b3}} {{b4}} {{b5}} {{b6}} {{b7}} {{b8}} {{b9}} {{b10}} {{b11}} {{b12}} {{b13}} {{b14}} {{b15}}
            (local.get $a) (local.get $b))
