family: float
extensions:
  - functor: copySign
    definitions:
      - target: scalar
        implementation: "b < 0 || Object.is(b, -0) ? -Math.abs(a) : Math.abs(a)"
