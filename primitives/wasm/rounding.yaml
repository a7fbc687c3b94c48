family: rounding
extensions:
  - functor: floor
    definitions:
      - target: simd128
        implementation: ({{shape}}.floor (local.get $a))

  - functor: ceil
    definitions:
      - target: simd128
        implementation: ({{shape}}.ceil (local.get $a))

  - functor: trunc
    definitions:
      - target: simd128
        implementation: ({{shape}}.trunc (local.get $a))

  - functor: nearest
    definitions:
      - target: simd128
        implementation: ({{shape}}.nearest (local.get $a))
