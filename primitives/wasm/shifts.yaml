family: shifts
extensions:
  - functor: shiftLeft
    definitions:
      - target: simd128
        implementation: ({{shape}}.shl (local.get $v) (local.get $n))

  - functor: shiftLeftByLanes
    definitions:
      # A product with 2^count. Bytes have none, so the even and the odd ones are multiplied apart, as 16-bit lanes.
      - target: simd128
        types: ints8
        implementation: |
          (local $powers v128)
          (local.set $powers {{twoToThe "(local.get $counts)"}})
          (v128.bitselect
            (i16x8.mul (local.get $v) (local.get $powers))
            (i16x8.mul (v128.andnot (local.get $v) {{lowBytes}}) (i16x8.shr_u (local.get $powers) (i32.const 8)))
            {{lowBytes}})
      - target: simd128
        types: [ints16, ints32]
        implementation: ({{shape}}.mul (local.get $v) {{twoToThe "(local.get $counts)"}})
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

  # A product with 2^(bits - 1 - count), in lanes of twice the width, and then one shift for all.
  - functor: shiftRightByLanes
    definitions:
      - target: simd128
        types: ints8
        implementation: |
          (local $powers v128)
          (local.set $powers {{twoToThe "(v128.not (local.get $counts))"}})
          (v128.bitselect
            (i16x8.shr_u
              (i16x8.mul
                (i16x8.shr{{sign}} (i16x8.shl (local.get $v) (i32.const 8)) (i32.const 8))
                (v128.and (local.get $powers) {{lowBytes}}))
              (i32.const 7))
            (i16x8.shl
              (i16x8.mul (i16x8.shr{{sign}} (local.get $v) (i32.const 8)) (i16x8.shr_u (local.get $powers) (i32.const 8)))
              (i32.const 1))
            {{lowBytes}})
      # A negative lane is inverted, shifted logically, and inverted back.
      - target: simd128
        types: [ints16, ints32]
        implementation: |
          (local $powers v128) (local $negative v128)
          (local.set $powers {{twoToThe "(v128.not (local.get $counts))"}})
          {{#if isSigned}}
          (local.set $negative ({{shape}}.shr_s (local.get $v) (i32.const {{sub bits 1}})))
          (local.set $v (v128.xor (local.get $v) (local.get $negative)))
          {{/if}}
          (local.set $v
            (i8x16.shuffle {{lowHalvesOfBoth}}
              ({{Wide.shape}}.shr_u ({{Wide.shape}}.extmul_low_{{shape}}_u (local.get $v) (local.get $powers)) (i32.const {{sub bits 1}}))
              ({{Wide.shape}}.shr_u ({{Wide.shape}}.extmul_high_{{shape}}_u (local.get $v) (local.get $powers)) (i32.const {{sub bits 1}}))))
          {{#if isSigned}}(v128.xor (local.get $v) (local.get $negative)){{else}}(local.get $v){{/if}}
      - target: simd128
        types: ints64
        implementation: |
          (i8x16.shuffle 0 1 2 3 4 5 6 7 24 25 26 27 28 29 30 31
            (i64x2.shr{{sign}} (local.get $v) (i32x4.extract_lane 0 (local.get $counts)))
            (i64x2.shr{{sign}} (local.get $v) (i32x4.extract_lane 2 (local.get $counts))))
