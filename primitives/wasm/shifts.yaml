family: shifts
extensions:
  - functor: shiftLeft
    definitions:
      - target: simd128
        implementation: ({{shape}}.shl (local.get $v) (local.get $n))

  - functor: shiftLeftByLanes
    definitions:
      # A product with 2^count, whose byte k is looked up by count - 8k.
      - target: simd128
        types: [ints16, ints32]
        implementation: |
          ({{shape}}.mul
            (local.get $v)
            (i8x16.swizzle
              (v128.const i8x16 1 2 4 8 16 32 64 128 0 0 0 0 0 0 0 0)
              (i8x16.sub
                (v128.and
                  (i8x16.swizzle (local.get $counts) {{laneStarts}})
                  (i8x16.splat (i32.sub (i32.const {{bits}}) (i32.const 1))))
                (i8x16.shl {{bytesInLane}} (i32.const 3)))))
      - target: simd128
        types: ints64
        implementation: |
          (i8x16.shuffle 0 1 2 3 4 5 6 7 24 25 26 27 28 29 30 31
            (i64x2.shl (local.get $v) (i32x4.extract_lane 0 (local.get $counts)))
            (i64x2.shl (local.get $v) (i32x4.extract_lane 2 (local.get $counts))))

  - functor: shiftRight
    definitions:
      - target: simd128
        implementation: ({{shape}}.shr{{sign}} (local.get $v) (local.get $n))

  - functor: shiftRightByLanes
    definitions:
      - target: simd128
        types: ints64
        implementation: |
          (i8x16.shuffle 0 1 2 3 4 5 6 7 24 25 26 27 28 29 30 31
            (i64x2.shr{{sign}} (local.get $v) (i32x4.extract_lane 0 (local.get $counts)))
            (i64x2.shr{{sign}} (local.get $v) (i32x4.extract_lane 2 (local.get $counts))))
