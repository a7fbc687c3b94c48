family: masks
extensions:
  - functor: firstN
    definitions:
      - target: scalar
        implementation: n > 0

  - functor: select
    definitions:
      - target: scalar
        implementation: "mask ? ifTrue : ifFalse"

  - functor: toIMask
    definitions:
      - target: scalar
        implementation: "mask ? 1 : 0"

  - functor: toMask
    definitions:
      - target: scalar
        implementation: (mask & 1) !== 0

  - functor: andMasks
    definitions:
      - target: scalar
        implementation: a && b

  - functor: orMasks
    definitions:
      - target: scalar
        implementation: a || b

  - functor: xorMasks
    definitions:
      - target: scalar
        implementation: a !== b

  - functor: notMask
    definitions:
      - target: scalar
        implementation: "!a"
