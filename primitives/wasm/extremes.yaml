family: extremes
extensions:
  - functor: min
    definitions:
      - target: simd128
        types: [ints8, ints16, ints32, floats]
        implementation: ({{shape}}.min{{sign}} (local.get $a) (local.get $b))

  - functor: max
    definitions:
      - target: simd128
        types: [ints8, ints16, ints32, floats]
        implementation: ({{shape}}.max{{sign}} (local.get $a) (local.get $b))

  - functor: minFast
    definitions:
      - target: simd128
        types: floats
        implementation: ({{shape}}.pmin (local.get $a) (local.get $b))

  - functor: maxFast
    definitions:
      - target: simd128
        types: floats
        implementation: ({{shape}}.pmax (local.get $a) (local.get $b))
