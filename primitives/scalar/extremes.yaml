family: extremes
extensions:
  - functor: min
    definitions:
      - target: scalar
        types: floats
        implementation: Math.min(a, b)

  - functor: max
    definitions:
      - target: scalar
        types: floats
        implementation: Math.max(a, b)
