family: imasks
extensions:
  - functor: shiftRightIMask
    definitions:
      - target: scalar
        implementation: "n === 0 ? mask & 1 : 0"

  - functor: leadingZerosIMask
    definitions:
      - target: scalar
        implementation: 1 - (mask & 1)

  - functor: shiftLeftIMask
    definitions:
      - target: scalar
        implementation: "n === 0 ? mask & 1 : 0"

  - functor: andIMasks
    definitions:
      - target: scalar
        implementation: a & b & 1

  - functor: orIMasks
    definitions:
      - target: scalar
        implementation: (a | b) & 1

  - functor: xorIMasks
    definitions:
      - target: scalar
        implementation: (a ^ b) & 1

  - functor: notIMask
    definitions:
      - target: scalar
        implementation: ~a & 1
