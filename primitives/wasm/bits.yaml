family: bits
extensions:
  - functor: and
    definitions:
      - target: simd128
        implementation: (v128.and (local.get $a) (local.get $b))

  - functor: or
    definitions:
      - target: simd128
        implementation: (v128.or (local.get $a) (local.get $b))

  - functor: xor
    definitions:
      - target: simd128
        implementation: (v128.xor (local.get $a) (local.get $b))

  - functor: andNot
    definitions:
      - target: simd128
        implementation: (v128.andnot (local.get $a) (local.get $b))

  - functor: not
    definitions:
      - target: simd128
        implementation: (v128.not (local.get $a))
