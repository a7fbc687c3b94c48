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
      - target: avx512
        types: u64
        requires: [vpclmulqdq]
        implementation: _mm512_unpacklo_epi64(_mm512_clmulepi64_epi128(a, b, 0), _mm512_clmulepi64_epi128(a, b, 0x11))

  - functor: mulCarrylessHigh
    definitions:
      - target: avx2
        types: u64
        implementation: _mm256_unpackhi_epi64(carrylessInBlocks(a, b, false), carrylessInBlocks(a, b, true))
      - target: avx512
        types: u64
        implementation: _mm512_unpackhi_epi64(carrylessInBlocks(a, b, false), carrylessInBlocks(a, b, true))
      - target: avx512
        types: u64
        requires: [vpclmulqdq]
        implementation: _mm512_unpackhi_epi64(_mm512_clmulepi64_epi128(a, b, 0), _mm512_clmulepi64_epi128(a, b, 0x11))
