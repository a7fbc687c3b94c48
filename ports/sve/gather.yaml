family: gather
extensions:
  - functor: maskGatherUnsigned
    definitions:
      - target: sve
        implementation: svld1_gather_index(mask, array, indexes)
