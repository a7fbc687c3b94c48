family: compress
extensions:
  - functor: compress
    definitions:
      - target: sse4
        types: [ints16, ints32, f32]
        implementation: |
          const int count = __builtin_popcountll({{#maskBits}}mask{{/maskBits}});
          const {{Unsigned.laneArray}} positions = ({{Unsigned.laneArray}})_mm_cvtepu8_epi{{bits}}(setBitsOfByte({{#maskBits}}mask{{/maskBits}}));
          const __m128i starts = _mm_shuffle_epi8((__m128i)(positions * {{bytes}}), (__m128i)(laneIndexes8() / {{bytes}} * {{bytes}}));
          const __m128i packed = _mm_shuffle_epi8({{#toBits}}v{{/toBits}}, (__m128i)((u8Lanes)starts + laneIndexes8() % {{bytes}}));
          return {{#fromBits}}_mm_and_si128(packed, {{mm}}_cmpgt_epi8({{mm}}_set1_epi8((char)(count * {{bytes}})), byteIndexes())){{/fromBits}};
      - target: avx2
        types: [ints32, ints64, floats]
        implementation: |
          const int count = __builtin_popcountll({{#maskBits}}mask{{/maskBits}});
          const __m256i packed = compressWords({{#toBits}}mask{{/toBits}}, {{#toBits}}v{{/toBits}});
          return {{#fromBits}}_mm256_and_si256(packed, {{mm}}_cmpgt_epi8({{mm}}_set1_epi8((char)(count * {{bytes}})), byteIndexes())){{/fromBits}};
      - target: avx512
        types: [ints32, ints64, floats]
        implementation: &compress _mm512_maskz_compress_{{t}}(mask, v)
      - target: avx512
        types: [ints8, ints16]
        requires: [vbmi2]
        implementation: *compress

  - functor: expand
    definitions:
      - target: avx512
        types: [ints32, ints64, floats]
        implementation: &expand _mm512_maskz_expand_{{t}}(mask, v)
      - target: avx512
        types: [ints8, ints16]
        requires: [vbmi2]
        implementation: *expand

  - functor: compressStore
    definitions:
      - target: x86
        types: [ints8, ints16]
        laneByLane: true
        implementation: |
          int count = 0;
          for (uint64_t rest = {{#maskBits}}mask{{/maskBits}}; rest; rest &= rest - 1) array[index + count++] = (({{laneArray}})v)[__builtin_ctzll(rest)];
          return count;
      # With no branch on the count: the spare lanes go to the last place first, and its own lane overwrites them.
      - target: sse4
        types: [ints32, ints64, floats]
        implementation: |
          const uint32_t selected = {{#maskBits}}mask{{/maskBits}};
          const int count = __builtin_popcount(selected);
          if (count == 0) return 0;
          const __m128i starts = _mm_shuffle_epi8(setBitsOfByte(selected), (__m128i)(laneIndexes8() / {{bytes}}));
          const {{laneArray}} packed = ({{laneArray}})_mm_shuffle_epi8({{#toBits}}v{{/toBits}}, (__m128i)((u8Lanes)starts * {{bytes}} + laneIndexes8() % {{bytes}}));
          #pragma GCC unroll 4
          for (int lane = {{lanes}} - 1; lane >= 0; lane--) array[index + (lane < count ? lane : count - 1)] = packed[lane];
          return count;
      - target: avx2
        types: [ints32, ints64, floats]
        implementation: |
          const int count = __builtin_popcountll({{#maskBits}}mask{{/maskBits}});
          const __m256i packed = compressWords({{#toBits}}mask{{/toBits}}, {{#toBits}}v{{/toBits}});
          _mm256_maskstore_epi32((int *){{address}}, {{mm}}_cmpgt_epi8({{mm}}_set1_epi8((char)(count * {{bytes}})), byteIndexes()), packed);
          return count;
      # Not the instruction that compresses into memory, which takes Zen 4 over a hundred cycles.
      - target: avx512
        types: [ints32, ints64, floats]
        implementation: &compressStore |
          const int count = __builtin_popcountll({{#maskBits}}mask{{/maskBits}});
          _mm512_mask_storeu_{{t}}({{address}}, ({{mask}})_bzhi_u64(UINT64_MAX, (unsigned)count), _mm512_maskz_compress_{{t}}(mask, v));
          return count;
      - target: avx512
        types: [ints8, ints16]
        requires: [vbmi2]
        implementation: *compressStore

  - functor: expandLoad
    definitions:
      - target: avx512
        types: [ints32, ints64, floats]
        implementation: &expandLoad _mm512_maskz_expandloadu_{{t}}(mask, {{address}})
      - target: avx512
        types: [ints8, ints16]
        requires: [vbmi2]
        implementation: *expandLoad
