family: overlap
extensions:
  - functor: isJustAhead
    definitions:
      - target: any-c
        implementation: (uintptr_t)a - (uintptr_t)b - 1 < {{lanes}} * sizeof *a - 1
