family: halves
extensions:
  - functor: loadF16
    definitions:
      - target: [avx2, avx512]
        implementation: |
          {{mm}}_cvtph_ps({{halfMm}}_loadu_si{{halfWidth}}((const __m{{halfWidth}}i *)(bits + index)))
      - target: sse4
        requires: [f16c]
        implementation: _mm_cvtph_ps(_mm_loadl_epi64((const __m128i *)(bits + index)))

  # The instruction keeps part of a NaN's payload, which would then differ between targets.
  - functor: storeF16
    definitions:
      - target: sse4
        requires: [f16c]
        implementation: |
          const __m128 plain = _mm_blendv_ps(v, _mm_set1_ps(__builtin_nanf("")), _mm_cmpunord_ps(v, v));
          _mm_storel_epi64((__m128i *)(bits + index), _mm_cvtps_ph(plain, _MM_FROUND_TO_NEAREST_INT));
      - target: avx2
        implementation: |
          const __m256 plain = _mm256_blendv_ps(v, _mm256_set1_ps(__builtin_nanf("")), _mm256_cmp_ps(v, v, _CMP_UNORD_Q));
          _mm_storeu_si128((__m128i *)(bits + index), _mm256_cvtps_ph(plain, _MM_FROUND_TO_NEAREST_INT));
      - target: avx512
        implementation: |
          const __mmask16 isNumber = _mm512_cmp_ps_mask(v, v, _CMP_ORD_Q);
          const __m256i halves = _mm512_mask_cvtps_ph(_mm256_set1_epi16(0x7e00), isNumber, v, _MM_FROUND_TO_NEAREST_INT);
          _mm256_storeu_si256((__m256i *)(bits + index), halves);

  # The instruction keeps part of a NaN's payload too, and takes a subnormal for zero. Both are rare, and are mended.
  - functor: storeBF16
    definitions:
      - target: avx512
        requires: [bf16]
        implementation: |
          enum { NOT_A_NUMBER = 0x81, SUBNORMAL = 0x20 };
          __m256i halves = (__m256i)_mm512_cvtneps_pbh(v);
          const __mmask16 isWrong = _mm512_fpclass_ps_mask(v, NOT_A_NUMBER | SUBNORMAL);
          if (LS_UNLIKELY(isWrong)) {
            const u32Lanes whole = (u32Lanes)v, rounded = (whole + 0x7fff + (whole >> 16 & 1)) >> 16;
            halves = _mm512_mask_cvtepi32_epi16(halves, isWrong, (__m512i)rounded);
            halves = _mm256_mask_set1_epi16(halves, _mm512_fpclass_ps_mask(v, NOT_A_NUMBER), 0x7fc0);
          }
          _mm256_storeu_si256((__m256i *)(bits + index), halves);
