family: memory
extensions:
  - functor: load
    definitions:
      - target: sve
        implementation: svld1({{all}}, array + index)

  - functor: maskLoad
    definitions:
      - target: sve
        implementation: svld1(mask, {{address}})

  - functor: store
    definitions:
      - target: sve
        implementation: svst1({{all}}, array + index, v);

  - functor: maskStore
    definitions:
      - target: sve
        implementation: svst1(mask, {{address}}, v);
