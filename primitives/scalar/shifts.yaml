family: shifts
extensions:
  - functor: shiftRight
    definitions:
      - target: scalar
        types: [ints8, ints16, i32, ints64]
        implementation: v >> {{#fromNumber}}(n & ({{bits}} - 1)){{/fromNumber}}
      - target: scalar
        types: u32
        implementation: v >>> n
