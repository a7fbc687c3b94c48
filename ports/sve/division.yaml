family: division
extensions:
  - functor: div
    definitions:
      # For integers, the instruction gives 0 where `b` is 0, and wraps.
      - target: sve
        types: [ints32, ints64, floats]
        implementation: svdiv_x({{all}}, a, b)
