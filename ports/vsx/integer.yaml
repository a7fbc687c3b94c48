family: integer
extensions:
  - functor: addSat
    definitions:
      - target: vsx
        types: [ints8, ints16, ints32]
        implementation: vec_adds(a, b)

  - functor: subSat
    definitions:
      - target: vsx
        types: [ints8, ints16, ints32]
        implementation: vec_subs(a, b)

  - functor: average
    definitions:
      - target: vsx
        types: [ints8, ints16, ints32]
        implementation: vec_avg(a, b)

  - functor: mulLowHalves
    definitions:
      - target: vsx
        implementation: vec_mule(({{u32.register}})a, ({{u32.register}})b)

  - functor: mulQ15
    definitions:
      - target: vsx
        implementation: vec_mradds(a, b, {{splat 0}})
