family: extremes
extensions:
  - functor: min
    definitions:
      - target: vsx
        types: ints
        implementation: vec_min(a, b)

  - functor: max
    definitions:
      - target: vsx
        types: ints
        implementation: vec_max(a, b)
