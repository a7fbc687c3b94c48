family: products
extensions:
  - functor: mulWidenLow
    definitions:
      - target: vsx
        implementation: vec_mergeh(vec_mule(a, b), vec_mulo(a, b))

  - functor: mulWidenHigh
    definitions:
      - target: vsx
        implementation: vec_mergel(vec_mule(a, b), vec_mulo(a, b))

  - functor: dot
    definitions:
      - target: vsx
        types: i16
        implementation: vec_msum(a, b, {{i32.splat 0}})

  - functor: dotUnsigned
    definitions:
      - target: vsx
        implementation: vec_msum(a, b, {{u32.splat 0}})

  - functor: dotMixed
    definitions:
      - target: vsx
        implementation: vec_msum(b, a, {{i32.splat 0}})

  - functor: mulWidenEven
    definitions:
      - target: vsx
        implementation: vec_mule(a, b)

  - functor: mulWidenOdd
    definitions:
      - target: vsx
        implementation: vec_mulo(a, b)
