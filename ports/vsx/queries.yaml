family: queries
extensions:
  - functor: all
    definitions:
      - target: vsx
        implementation: vec_all_ne(mask, {{Unsigned.splat 0}})

  - functor: any
    definitions:
      - target: vsx
        implementation: vec_any_ne(mask, {{Unsigned.splat 0}})

  - functor: count
    definitions:
      - target: vsx
        implementation: __builtin_popcount({{maskBits "mask"}})

  - functor: first
    definitions:
      - target: vsx
        implementation: __builtin_ffs((int){{maskBits "mask"}}) - 1
