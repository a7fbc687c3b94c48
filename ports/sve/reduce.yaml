family: reduce
extensions:
  - functor: reduceAdd
    definitions:
      # For floats, the instruction would add neighbours first, and round otherwise than the other targets.
      - target: sve
        types: ints
        implementation: ({{element}})svaddv({{all}}, v)

  - functor: reduceMin
    definitions:
      - target: sve
        implementation: svminv({{all}}, v)

  - functor: reduceMax
    definitions:
      - target: sve
        implementation: svmaxv({{all}}, v)

  - functor: reduceAnd
    definitions:
      - target: sve
        implementation: svandv({{all}}, v)

  - functor: reduceOr
    definitions:
      - target: sve
        implementation: svorv({{all}}, v)

  - functor: reduceXor
    definitions:
      - target: sve
        implementation: sveorv({{all}}, v)
