family: float
extensions:
  - functor: sqrt
    definitions:
      - target: simd128
        implementation: ({{shape}}.sqrt (local.get $a))

  - functor: copySign
    definitions:
      - target: simd128
        implementation: (v128.bitselect (local.get $b) (local.get $a) ({{shape}}.splat ({{element}}.const -0)))
