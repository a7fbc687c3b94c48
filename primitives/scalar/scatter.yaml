family: scatter
extensions:
  - functor: scatterUnsigned
    definitions:
      - target: scalar
        implementation: array[Number(indexes)] = v;
