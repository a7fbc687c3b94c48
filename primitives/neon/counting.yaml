family: counting
extensions:
  - functor: popcount
    definitions:
      - target: neon
        types: ints8
        implementation: vcntq_{{t}}(v)
      - target: neon
        types: ints32
        requires: [dotprod]
        implementation: |
          {{#fromBits}}vdotq_u32(vdupq_n_u32(0), vcntq_u8({{#toBytes}}v{{/toBytes}}), vdupq_n_u8(1)){{/fromBits}}

  - functor: leadingZeros
    definitions:
      - target: neon
        types: [ints8, ints16, ints32]
        implementation: vclzq_{{t}}(v)

  - functor: trailingZeros
    definitions:
      - target: neon
        types: ints8
        implementation: vclzq_{{t}}(vrbitq_{{t}}(v))
      - target: neon
        types: [ints16, ints32]
        implementation: |
          vclzq_{{t}}({{#fromBytes}}vrbitq_u8(vrev{{bits}}q_u8({{#toBytes}}v{{/toBytes}})){{/fromBytes}})
