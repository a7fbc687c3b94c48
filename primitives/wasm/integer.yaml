family: integer
extensions:
  - functor: addSat
    definitions:
      - target: simd128
        types: [ints8, ints16]
        implementation: ({{shape}}.add_sat{{sign}} (local.get $a) (local.get $b))

  - functor: subSat
    definitions:
      - target: simd128
        types: [ints8, ints16]
        implementation: ({{shape}}.sub_sat{{sign}} (local.get $a) (local.get $b))

  - functor: average
    definitions:
      - target: simd128
        types: [u8, u16]
        implementation: ({{shape}}.avgr_u (local.get $a) (local.get $b))

  - functor: mulLowHalves
    definitions:
      - target: simd128
        implementation: |
          (i64x2.extmul_low_i32x4_u
            (i8x16.shuffle 0 1 2 3 8 9 10 11 0 1 2 3 8 9 10 11 (local.get $a) (local.get $a))
            (i8x16.shuffle 0 1 2 3 8 9 10 11 0 1 2 3 8 9 10 11 (local.get $b) (local.get $b)))

  - functor: mulQ15
    definitions:
      - target: simd128
        implementation: (i16x8.q15mulr_sat_s (local.get $a) (local.get $b))
