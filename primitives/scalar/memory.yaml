family: memory
extensions:
  - functor: load
    definitions:
      - target: scalar
        implementation: array[index]

  - functor: maskLoad
    definitions:
      - target: scalar
        implementation: "mask ? array[index] : 0{{n}}"

  - functor: store
    definitions:
      - target: scalar
        implementation: array[index] = v;

  - functor: maskStore
    definitions:
      - target: scalar
        implementation: if (mask) array[index] = v;

  - functor: storeFirst
    definitions:
      - target: scalar
        implementation: if (count > 0) array[index] = v;
