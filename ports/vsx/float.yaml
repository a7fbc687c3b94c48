family: float
extensions:
  - functor: sqrt
    definitions:
      - target: vsx
        implementation: vec_sqrt(a)
