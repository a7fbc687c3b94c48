family: rounding
extensions:
  - functor: floor
    definitions:
      - target: scalar
        implementation: Math.floor(a)

  - functor: ceil
    definitions:
      - target: scalar
        implementation: Math.ceil(a)

  - functor: trunc
    definitions:
      - target: scalar
        implementation: Math.trunc(a)
