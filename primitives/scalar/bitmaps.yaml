family: bitmaps
extensions:
  - functor: intToIMask
    definitions:
      - target: scalar
        implementation: bits & 1

  - functor: toInt
    definitions:
      - target: scalar
        implementation: mask & 1
