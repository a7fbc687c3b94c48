family: lanes
extensions:
  - functor: extract
    definitions:
      - target: scalar
        implementation: v

  - functor: insert
    definitions:
      - target: scalar
        implementation: x
