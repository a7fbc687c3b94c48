family: division
extensions:
  - functor: div
    definitions:
      - target: vsx
        types: floats
        implementation: a / b
