family: mask-widths
extensions:
  - functor: widenLowMask
    definitions:
      - target: [sse4, avx2]
        implementation: |
          {{#Wide.fromBits}}{{mm}}_cvtepi8_epi16({{lowHalf (toBits "mask")}}){{/Wide.fromBits}}
      - target: avx512
        implementation: ({{Wide.mask}})(mask & {{Wide.allLanes}})

  - functor: widenHighMask
    definitions:
      - target: [sse4, avx2]
        implementation: |
          {{#Wide.fromBits}}{{mm}}_cvtepi8_epi16({{highHalf (toBits "mask")}}){{/Wide.fromBits}}
      - target: avx512
        implementation: ({{Wide.mask}})(mask >> {{Wide.lanes}})

  - functor: narrowMasks
    definitions:
      - target: [sse4, avx2]
        implementation: |
          const {{u8.register}} packed = {{mm}}_packs_epi16({{toBits "low"}}, {{toBits "high"}});
          return {{Narrow.fromBits (inOrder "packed")}};
      - target: avx512
        implementation: ({{Narrow.mask}})(low | ({{Narrow.mask}})high << {{lanes}})
