family: strided
extensions:
  - functor: loadStrided
    definitions:
      - target: sve
        types: [ints32, ints64, floats]
        implementation: svld1_gather_index({{all}}, array, {{strided}})

  - functor: maskLoadStrided
    definitions:
      - target: sve
        types: [ints32, ints64, floats]
        implementation: svld1_gather_index(mask, array, {{strided}})

  - functor: storeStrided
    definitions:
      - target: sve
        types: [ints32, ints64, floats]
        implementation: svst1_scatter_index({{all}}, array, {{strided}}, v);

  - functor: maskStoreStrided
    definitions:
      - target: sve
        types: [ints32, ints64, floats]
        implementation: svst1_scatter_index(mask, array, {{strided}}, v);
