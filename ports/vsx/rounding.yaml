family: rounding
extensions:
  - functor: floor
    definitions:
      - target: vsx
        implementation: vec_floor(a)

  - functor: ceil
    definitions:
      - target: vsx
        implementation: vec_ceil(a)

  - functor: trunc
    definitions:
      - target: vsx
        implementation: vec_trunc(a)

  - functor: nearest
    definitions:
      - target: vsx
        implementation: vec_rint(a)
