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

  # `pmax` and `pmin` keep a NaN in `v`. What the bounds add, the sign of a zero and a NaN of their own, is found from
  # the bounds alone, so a loop with fixed ones has four steps. On x86, `min` and `max` take eight each.
  - functor: clamp
    definitions:
      - target: simd128
        types: floats
        implementation: |
          (v128.or
            ({{shape}}.pmin
              (v128.and
                ({{shape}}.pmax (local.get $v) (local.get $low))
                (v128.or (local.get $low) (v128.not ({{shape}}.splat ({{element}}.const -0)))))
              (local.get $high))
            (v128.or
              (v128.and (local.get $high) ({{shape}}.splat ({{element}}.const -0)))
              (v128.or ({{shape}}.ne (local.get $low) (local.get $low)) ({{shape}}.ne (local.get $high) (local.get $high)))))
