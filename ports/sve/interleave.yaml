family: interleave
extensions:
  - functor: interleaveLow
    definitions:
      - target: sve
        implementation: svzip1(a, b)

  - functor: interleaveHigh
    definitions:
      - target: sve
        implementation: svzip2(a, b)

  - functor: evenLanes
    definitions:
      - target: sve
        implementation: svuzp1(a, b)

  - functor: oddLanes
    definitions:
      - target: sve
        implementation: svuzp2(a, b)
