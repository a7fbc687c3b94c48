family: arithmetic
extensions:
  - functor: add
    definitions:
      - target: simd128
        implementation: ({{shape}}.add (local.get $a) (local.get $b))

  - functor: sub
    definitions:
      - target: simd128
        implementation: ({{shape}}.sub (local.get $a) (local.get $b))

  - functor: mul
    definitions:
      # There is no 8-bit multiply: even and odd bytes are multiplied as 16-bit lanes.
      - target: simd128
        types: ints8
        implementation: |
          (v128.bitselect
            (i16x8.mul (local.get $a) (local.get $b))
            (i16x8.mul (i16x8.shr_u (local.get $a) (i32.const 8)) (v128.and (local.get $b) (i16x8.splat (i32.const 0xff00))))
            (i16x8.splat (i32.const 0xff)))
      - target: simd128
        types: [ints16, ints32, ints64, floats]
        implementation: ({{shape}}.mul (local.get $a) (local.get $b))

  - functor: neg
    definitions:
      - target: simd128
        implementation: ({{shape}}.neg (local.get $a))

  - functor: abs
    definitions:
      - target: simd128
        types: [signed, floats]
        implementation: ({{shape}}.abs (local.get $a))

  - functor: mulAdd
    definitions:
      - target: relaxed
        types: floats
        implementation: ({{shape}}.relaxed_madd (local.get $a) (local.get $b) (local.get $c))

  - functor: mulSub
    definitions:
      - target: relaxed
        types: floats
        implementation: ({{shape}}.relaxed_madd (local.get $a) (local.get $b) ({{shape}}.neg (local.get $c)))

  - functor: negMulAdd
    definitions:
      - target: relaxed
        types: floats
        implementation: ({{shape}}.relaxed_nmadd (local.get $a) (local.get $b) (local.get $c))
