family: reversal
extensions:
  - functor: byteSwap
    definitions:
      - target: sve
        types: [ints16, ints32, ints64]
        implementation: svrevb_x({{all}}, v)

  - functor: reverseBits
    definitions:
      - target: sve
        implementation: svrbit_x({{all}}, v)
