family: masked
extensions:
  - functor: maskAdd
    definitions:
      - target: sve
        implementation: svadd_m(mask, a, b)

  - functor: maskSub
    definitions:
      - target: sve
        implementation: svsub_m(mask, a, b)

  - functor: maskMul
    definitions:
      - target: sve
        implementation: svmul_m(mask, a, b)

  - functor: maskDiv
    definitions:
      - target: sve
        types: [ints32, ints64, floats]
        implementation: svdiv_m(mask, a, b)
