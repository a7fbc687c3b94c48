family: carryless
extensions:
  - functor: mulCarryless
    definitions:
      - target: sve
        types: u8
        requires: sve2
        implementation: svpmul(a, b)
      - target: sve
        types: u32
        requires: sve2
        implementation: svtrn1(svpmullb_pair(a, b), svpmullt_pair(a, b))

  - functor: mulCarrylessHigh
    definitions:
      - target: sve
        types: [u8, u32]
        requires: sve2
        implementation: svtrn2(svpmullb_pair(a, b), svpmullt_pair(a, b))
