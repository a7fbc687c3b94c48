family: counting
extensions:
  - functor: popcount
    definitions:
      - target: simd128
        types: ints8
        implementation: (i8x16.popcnt (local.get $v))

  - functor: leadingZeros
    definitions:
      # Each half of a byte looks up its count, in which an empty half counts 8.
      - target: simd128
        types: ints8
        implementation: |
          (i8x16.min_u
            (i8x16.swizzle (v128.const i8x16 8 3 2 2 1 1 1 1 0 0 0 0 0 0 0 0) (i8x16.shr_u (local.get $v) (i32.const 4)))
            (i8x16.swizzle
              (v128.const i8x16 8 7 6 6 5 5 5 5 4 4 4 4 4 4 4 4)
              (v128.and (local.get $v) (i8x16.splat (i32.const 15)))))
      # The exponent of the lane as a float. A bit below the highest is cleared first, so that it cannot round up.
      - target: simd128
        types: ints32
        implementation: |
          (i16x8.min_s
            (i32x4.splat (i32.const 32))
            (i16x8.sub_sat_u
              (i32x4.splat (i32.const 158))
              (i32x4.shr_u
                (f32x4.convert_i32x4_s (v128.andnot (local.get $v) (i32x4.shr_u (local.get $v) (i32.const 8))))
                (i32.const 23))))

  - functor: leadingZerosElement
    definitions:
      - target: simd128
        types: ints64
        implementation: (i32.wrap_i64 (i64.clz (local.get $x)))

  - functor: trailingZerosElement
    definitions:
      - target: simd128
        types: ints32
        implementation: (i32.ctz (local.get $x))
      - target: simd128
        types: ints64
        implementation: (i32.wrap_i64 (i64.ctz (local.get $x)))
