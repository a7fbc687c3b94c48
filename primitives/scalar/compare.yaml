family: compare
extensions:
  - functor: equal
    definitions:
      - target: scalar
        implementation: a === b

  - functor: equalIMasks
    definitions:
      - target: scalar
        implementation: a === b

  - functor: notEqual
    definitions:
      - target: scalar
        implementation: a !== b

  - functor: lessThan
    definitions:
      - target: scalar
        implementation: a < b

  - functor: lessEqual
    definitions:
      - target: scalar
        implementation: a <= b
