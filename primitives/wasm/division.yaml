family: division
extensions:
  - functor: div
    definitions:
      - target: simd128
        types: floats
        implementation: ({{shape}}.div (local.get $a) (local.get $b))
