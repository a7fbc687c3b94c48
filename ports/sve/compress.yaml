family: compress
extensions:
  - functor: compress
    definitions:
      - target: sve
        types: [ints32, ints64, floats]
        implementation: svcompact(mask, v)
      - target: sve
        types: [ints8, ints16]
        implementation: |
          {{#fromBits}}compact{{bits}}(mask, {{toBits "v"}}){{/fromBits}}
