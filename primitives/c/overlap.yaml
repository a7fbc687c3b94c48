family: overlap
extensions:
  - functor: isJustAhead
    definitions:
      - target: [x86, neon]
        implementation: (uintptr_t)a - (uintptr_t)b - 1 < {{lanes}} * sizeof *a - 1
