family: gather
extensions:
  - functor: gatherUnsigned
    definitions:
      - target: sse4
        laneByLane: true
        implementation: |
          const {{laneArray}} lanes = { {{#each laneIndexes}}array[(({{Unsigned.laneArray}})indexes)[{{this}}]]{{#unless @last}}, {{/unless}}{{/each}} };
          return ({{register}})lanes;
      - target: avx2
        implementation: |
          {{#fromFloats}}_mm256_i{{bits}}gather_{{Float.t}}((const {{Float.element}} *)array, indexes, {{bytes}}){{/fromFloats}}
      - target: avx512
        implementation: _mm512_i{{bits}}gather_{{t}}(indexes, array, {{bytes}})

  - functor: maskGatherUnsigned
    definitions:
      - target: sse4
        laneByLane: true
        implementation: |
          {{laneArray}} lanes = {0};
          for (int lane = 0; lane < {{lanes}}; lane++) {
            if ({{#maskBits}}mask{{/maskBits}} >> lane & 1) lanes[lane] = array[(({{Unsigned.laneArray}})indexes)[lane]];
          }
          return ({{register}})lanes;
      - target: avx2
        implementation: |
          const {{Float.register}} lanes = _mm256_mask_i{{bits}}gather_{{Float.t}}(
            _mm256_setzero_{{Float.t}}(), (const {{Float.element}} *)array, indexes, {{#toFloats}}mask{{/toFloats}}, {{bytes}});
          return {{#fromFloats}}lanes{{/fromFloats}};
      - target: avx512
        implementation: |
          _mm512_mask_i{{bits}}gather_{{t}}(_mm512_setzero_{{whole}}(), mask, indexes, array, {{bytes}})

  - functor: scatterUnsigned
    definitions:
      - target: [sse4, avx2]
        laneByLane: true
        implementation: |
          {{#each laneIndexes}}
          array[(({{Unsigned.laneArray}})indexes)[{{this}}]] = (({{laneArray}})v)[{{this}}];
          {{/each}}
      - target: avx512
        implementation: _mm512_i{{bits}}scatter_{{t}}(array, indexes, v, {{bytes}});

  - functor: maskScatterUnsigned
    definitions:
      - target: [sse4, avx2]
        laneByLane: true
        implementation: |
          for (uint32_t rest = {{#maskBits}}mask{{/maskBits}}; rest; rest &= rest - 1) {
            const int lane = __builtin_ctz(rest);
            array[(({{Unsigned.laneArray}})indexes)[lane]] = (({{laneArray}})v)[lane];
          }
      - target: avx512
        implementation: _mm512_mask_i{{bits}}scatter_{{t}}(array, mask, indexes, v, {{bytes}});

  - functor: loadStrided
    definitions:
      - target: x86
        laneByLane: true
        implementation: |
          const {{element}} *const first = array + index;
          const ptrdiff_t step = stride;
          const {{laneArray}} lanes = { {{#each laneIndexes}}first[{{this}} * step]{{#unless @last}}, {{/unless}}{{/each}} };
          return ({{register}})lanes;

  - functor: storeStrided
    definitions:
      - target: x86
        laneByLane: true
        implementation: |
          for (ptrdiff_t lane = 0; lane < {{lanes}}; lane++) array[index + lane * stride] = (({{laneArray}})v)[lane];
