family: halves
extensions:
  - functor: loadF16
    definitions:
      - target: [avx2, avx512]
        implementation: |
          {{mm}}_cvtph_ps({{halfMm}}_loadu_si{{halfWidth}}((const __m{{halfWidth}}i *)(bits + index)))

  # The instruction keeps part of a NaN's payload, which would then differ between targets.
  - functor: storeF16
    definitions:
      - target: avx2
        implementation: |
          const __m256 plain = _mm256_blendv_ps(v, _mm256_set1_ps(__builtin_nanf("")), _mm256_cmp_ps(v, v, _CMP_UNORD_Q));
          _mm_storeu_si128((__m128i *)(bits + index), _mm256_cvtps_ph(plain, _MM_FROUND_TO_NEAREST_INT));
      - target: avx512
        implementation: |
          const __mmask16 isNumber = _mm512_cmp_ps_mask(v, v, _CMP_ORD_Q);
          const __m256i halves = _mm512_mask_cvtps_ph(_mm256_set1_epi16(0x7e00), isNumber, v, _MM_FROUND_TO_NEAREST_INT);
          _mm256_storeu_si256((__m256i *)(bits + index), halves);
