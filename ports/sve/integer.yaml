family: integer
extensions:
  - functor: addSat
    definitions:
      - target: sve
        implementation: svqadd(a, b)

  - functor: subSat
    definitions:
      - target: sve
        implementation: svqsub(a, b)

  - functor: average
    definitions:
      - target: sve
        requires: sve2
        implementation: svrhadd_x({{all}}, a, b)

  - functor: mulHigh
    definitions:
      - target: sve
        implementation: svmulh_x({{all}}, a, b)

  - functor: mulLowHalves
    definitions:
      - target: sve
        requires: sve2
        implementation: svmullb(svreinterpret_u32(a), svreinterpret_u32(b))

  - functor: mulQ15
    definitions:
      - target: sve
        requires: sve2
        implementation: svqrdmulh(a, b)
