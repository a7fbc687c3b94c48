family: convert
extensions:
  - functor: convert
    definitions:
      - target: simd128
        types: ints32
        to: f32
        implementation: (f32x4.convert_i32x4{{sign}} (local.get $v))
      - target: simd128
        types: f32
        to: ints32
        implementation: (i32x4.trunc_sat_f32x4{{to.sign}} (local.get $v))

  - functor: reinterpret
    definitions:
      - target: simd128
        implementation: (local.get $v)

  - functor: castMask
    definitions:
      - target: simd128
        implementation: (local.get $mask)

  - functor: toVector
    definitions:
      - target: simd128
        implementation: (local.get $mask)
