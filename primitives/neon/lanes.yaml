family: lanes
extensions:
  - functor: extract
    definitions:
      - target: neon
        implementation: vgetq_lane_{{t}}(v, {{lane}})

  - functor: insert
    definitions:
      - target: neon
        implementation: vsetq_lane_{{t}}(({{element}})x, v, {{lane}})

  - functor: exchangeLanes
    definitions:
      - target: neon
        implementation: |
          {{#fromBytes}}vqtbl1q_u8({{#toBytes}}v{{/toBytes}}, veorq_u8(byteIndexes(), vdupq_n_u8({{distance}} * {{bytes}}))){{/fromBytes}}
