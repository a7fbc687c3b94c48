family: gather
extensions:
  - functor: gatherUnsigned
    definitions:
      - target: scalar
        implementation: array[Number(indexes)]
