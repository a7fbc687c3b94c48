family: compress
extensions:
  - functor: compress
    definitions:
      - target: scalar
        implementation: "mask ? v : 0{{n}}"

  - functor: expand
    definitions:
      - target: scalar
        implementation: "mask ? v : 0{{n}}"
