family: resizing
extensions:
  - functor: loadPart
    definitions:
      - target: scalar
        implementation: array[index]
