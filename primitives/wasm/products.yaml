family: products
extensions:
  - functor: mulWidenLow
    definitions:
      - target: simd128
        implementation: ({{Wide.shape}}.extmul_low_{{shape}}{{sign}} (local.get $a) (local.get $b))

  - functor: mulWidenHigh
    definitions:
      - target: simd128
        implementation: ({{Wide.shape}}.extmul_high_{{shape}}{{sign}} (local.get $a) (local.get $b))

  - functor: sumPairs
    definitions:
      - target: simd128
        types: [ints8, ints16]
        implementation: ({{Wide.shape}}.extadd_pairwise_{{shape}}{{sign}} (local.get $v))

  - functor: dot
    definitions:
      - target: simd128
        types: i16
        implementation: (i32x4.dot_i16x8_s (local.get $a) (local.get $b))
