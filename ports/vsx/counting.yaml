family: counting
extensions:
  - functor: popcount
    definitions:
      - target: vsx
        implementation: ({{register}})vec_popcnt(v)

  - functor: leadingZeros
    definitions:
      - target: vsx
        implementation: vec_cntlz(v)
