family: masks
extensions:
  - functor: firstN
    definitions:
      - target: sve
        implementation: |
          {{firstN "n"}}

  - functor: select
    definitions:
      - target: sve
        implementation: svsel(mask, ifTrue, ifFalse)

  - functor: toIMask
    definitions:
      - target: sve
        implementation: bitsOfPredicate(mask, {{bytes}})

  - functor: toMask
    definitions:
      - target: sve
        implementation: predicateOfBits(mask, {{bytes}})

  - functor: andMasks
    definitions:
      - target: sve
        implementation: svand_z({{all}}, a, b)

  - functor: orMasks
    definitions:
      - target: sve
        implementation: svorr_z({{all}}, a, b)

  - functor: xorMasks
    definitions:
      - target: sve
        implementation: sveor_z({{all}}, a, b)

  - functor: notMask
    definitions:
      - target: sve
        implementation: svnot_z({{all}}, a)

  - functor: andNotMasks
    definitions:
      - target: sve
        implementation: svbic_z({{all}}, a, b)
