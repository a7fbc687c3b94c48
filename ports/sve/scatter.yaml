family: scatter
extensions:
  - functor: maskScatterUnsigned
    definitions:
      # Where indexes repeat, the instruction writes the lanes in order.
      - target: sve
        implementation: svst1_scatter_index(mask, array, indexes, v);
