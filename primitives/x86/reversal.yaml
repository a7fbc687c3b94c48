family: reversal
extensions:
  - functor: reverseBits
    definitions:
      - target: x86
        types: ints8
        requires: [gfni]
        implementation: |
          {{#timesBitMatrix}}UINT64_C(0x8040201008040201){{/timesBitMatrix}}
      - target: x86
        types: [ints16, ints32, ints64]
        requires: [gfni]
        implementation: |
          v = exchangeBytes(v, {{sub bytes 1}});
          return {{#timesBitMatrix}}UINT64_C(0x8040201008040201){{/timesBitMatrix}};
