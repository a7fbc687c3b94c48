family: create
extensions:
  - functor: zero
    definitions:
      - target: scalar
        implementation: 0{{n}}

  - functor: splat
    definitions:
      - target: scalar
        implementation: x

  - functor: set
    definitions:
      - target: scalar
        implementation: first

  - functor: iota
    definitions:
      - target: scalar
        implementation: 0{{n}}
