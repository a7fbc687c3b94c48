family: widths
extensions:
  - functor: widenLow
    definitions:
      - target: simd128
        types: ints
        implementation: ({{Wide.shape}}.extend_low_{{shape}}{{sign}} (local.get $v))
      - target: simd128
        types: f32
        implementation: (f64x2.promote_low_f32x4 (local.get $v))

  - functor: widenHigh
    definitions:
      - target: simd128
        types: ints
        implementation: ({{Wide.shape}}.extend_high_{{shape}}{{sign}} (local.get $v))
      - target: simd128
        types: f32
        implementation: (f64x2.promote_low_f32x4 {{#highHalf}}(local.get $v){{/highHalf}})

  - functor: widenLowTo
    definitions:
      - target: simd128
        types: ints32
        to: f64
        implementation: (f64x2.convert_low_i32x4{{sign}} (local.get $v))

  - functor: widenHighTo
    definitions:
      - target: simd128
        types: ints32
        to: f64
        implementation: (f64x2.convert_low_i32x4{{sign}} {{#highHalf}}(local.get $v){{/highHalf}})

  - functor: narrow
    definitions:
      - target: simd128
        types: f64
        implementation: |
          (i8x16.shuffle 0 1 2 3 4 5 6 7 16 17 18 19 20 21 22 23
            (f32x4.demote_f64x2_zero (local.get $low))
            (f32x4.demote_f64x2_zero (local.get $high)))

  - functor: narrowTo
    definitions:
      - target: simd128
        types: [i16, i32]
        implementation: ({{to.shape}}.narrow_{{shape}}{{to.sign}} (local.get $low) (local.get $high))
      # The instruction reads its operands as signed.
      - target: simd128
        types: [u16, u32]
        implementation: |
          ({{to.shape}}.narrow_{{shape}}_u
            ({{shape}}.min_u (local.get $low) ({{shape}}.splat (i32.const {{to.maxValue}})))
            ({{shape}}.min_u (local.get $high) ({{shape}}.splat (i32.const {{to.maxValue}}))))
      - target: simd128
        types: f64
        implementation: |
          (i8x16.shuffle 0 1 2 3 4 5 6 7 16 17 18 19 20 21 22 23
            (i32x4.trunc_sat_f64x2{{to.sign}}_zero (local.get $low))
            (i32x4.trunc_sat_f64x2{{to.sign}}_zero (local.get $high)))
