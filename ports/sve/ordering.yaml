family: ordering
extensions:
  - functor: maskConflictFree
    definitions:
      - target: sve
        types: [ints32, ints64]
        requires: sve2
        implementation: svcmpeq_n_{{m}}(mask, svhistcnt_z(mask, v, v), 1)
