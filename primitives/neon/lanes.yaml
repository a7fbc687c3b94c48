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
        implementation: "{{#fromBytes}}exchangeBytes({{#toBytes}}v{{/toBytes}}, {{distance}} * {{bytes}}){{/fromBytes}}"
