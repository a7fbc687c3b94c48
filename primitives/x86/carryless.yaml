family: carryless
extensions:
  - functor: mulCarryless
    definitions:
      - target: avx2
        types: u64
        implementation: _mm256_unpacklo_epi64(carrylessInBlocks(a, b, false), carrylessInBlocks(a, b, true))
      - target: avx512
        types: u64
        implementation: _mm512_unpacklo_epi64(carrylessInBlocks(a, b, false), carrylessInBlocks(a, b, true))
      - target: sse4
        types: u64
        requires: [pclmul]
        implementation: _mm_unpacklo_epi64(_mm_clmulepi64_si128(a, b, 0), _mm_clmulepi64_si128(a, b, 0x11))
      - target: [avx2, avx512]
        types: u64
        requires: [vpclmulqdq]
        implementation: |
          {{mm}}_unpacklo_epi64({{mm}}_clmulepi64_epi128(a, b, 0), {{mm}}_clmulepi64_epi128(a, b, 0x11))

  - functor: mulCarrylessHigh
    definitions:
      - target: avx2
        types: u64
        implementation: _mm256_unpackhi_epi64(carrylessInBlocks(a, b, false), carrylessInBlocks(a, b, true))
      - target: avx512
        types: u64
        implementation: _mm512_unpackhi_epi64(carrylessInBlocks(a, b, false), carrylessInBlocks(a, b, true))
      - target: sse4
        types: u64
        requires: [pclmul]
        implementation: _mm_unpackhi_epi64(_mm_clmulepi64_si128(a, b, 0), _mm_clmulepi64_si128(a, b, 0x11))
      - target: [avx2, avx512]
        types: u64
        requires: [vpclmulqdq]
        implementation: |
          {{mm}}_unpackhi_epi64({{mm}}_clmulepi64_epi128(a, b, 0), {{mm}}_clmulepi64_epi128(a, b, 0x11))
