family: lanes
extensions:
  - functor: extract
    definitions:
      - target: x86
        implementation: (({{laneArray}})v)[{{lane}}]

  - functor: insert
    definitions:
      - target: [sse4, avx2]
        implementation: |
          {{laneArray}} lanes = ({{laneArray}})v;
          lanes[{{lane}}] = ({{element}})x;
          return ({{register}})lanes;
      - target: avx512
        implementation: _mm512_mask_mov_{{t}}(v, ({{mask}})1 << {{lane}}, {{#splat}}x{{/splat}})

  - functor: exchangeLanes
    definitions:
      - target: x86
        implementation: "{{#fromBits}}exchangeBytes({{#toBits}}v{{/toBits}}, {{distance}} * {{bytes}}){{/fromBits}}"
