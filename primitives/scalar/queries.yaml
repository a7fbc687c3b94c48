family: queries
extensions:
  - functor: all
    definitions:
      - target: scalar
        implementation: mask

  - functor: any
    definitions:
      - target: scalar
        implementation: mask

  - functor: count
    definitions:
      - target: scalar
        implementation: "mask ? 1 : 0"

  - functor: first
    definitions:
      - target: scalar
        implementation: "mask ? 0 : -1"

  - functor: anyIMask
    definitions:
      - target: scalar
        implementation: (mask & 1) !== 0
