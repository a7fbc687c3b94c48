family: permute
extensions:
  - functor: permuteUnsigned
    definitions:
      - target: x86
        types: ints8
        implementation: permuteBytes(v, indexes)
      # An index is held to the first one out of range, and spread over the bytes of its lane.
      - target: [sse4, avx2]
        types: ints16
        implementation: |
          const u16Lanes held = (u16Lanes){{mm}}_min_epu16(indexes, {{mm}}_set1_epi16({{lanes}}));
          return permuteBytes(v, ({{register}})(held * 0x0202 + 0x0100));
      - target: sse4
        types: [ints32, f32]
        implementation: |
          const u32Lanes held = (u32Lanes)_mm_min_epu32(indexes, _mm_set1_epi32(4));
          return {{#fromBits}}permuteBytes({{#toBits}}v{{/toBits}}, (__m128i)(held * 0x04040404 + 0x03020100)){{/fromBits}};
      - target: sse4
        types: [ints64, f64]
        implementation: |
          const u64Lanes lanes = (u64Lanes)indexes, low = (u64Lanes)_mm_shuffle_epi32({{#toBits}}v{{/toBits}}, 0x44);
          const u64Lanes high = (u64Lanes)_mm_shuffle_epi32({{#toBits}}v{{/toBits}}, 0xee);
          return ({{register}})((low & (u64Lanes)(lanes == 0)) | (high & (u64Lanes)(lanes == 1)));
      - target: avx2
        types: [ints32, f32]
        implementation: |
          const __m256i inRange = (__m256i)((u32Lanes)indexes >> 3 == 0);
          return {{#fromBits}}_mm256_and_si256(_mm256_permutevar8x32_epi32({{#toBits}}v{{/toBits}}, indexes), inRange){{/fromBits}};
      - target: avx2
        types: [ints64, f64]
        implementation: |
          const u64Lanes lanes = (u64Lanes)indexes;
          const __m256i words = (__m256i)(lanes << 1 | lanes << 33 | UINT64_C(1) << 32), inRange = (__m256i)(lanes >> 2 == 0);
          return {{#fromBits}}_mm256_and_si256(_mm256_permutevar8x32_epi32({{#toBits}}v{{/toBits}}, words), inRange){{/fromBits}};
      - target: avx512
        types: [ints16, ints32, ints64, floats]
        implementation: &permute |
          _mm512_maskz_permutexvar_{{t}}(_mm512_cmplt_epu{{bits}}_mask(indexes, {{#Unsigned.splat}}{{lanes}}{{/Unsigned.splat}}), indexes, v)
      - target: avx512
        types: ints8
        requires: [vbmi]
        implementation: *permute

  - functor: reverse
    definitions:
      - target: avx2
        types: [ints32, f32]
        implementation: _mm256_permutevar8x32_{{t}}(v, (__m256i)(7 - {{iota}}))
      - target: avx2
        types: [ints64, f64]
        implementation: _mm256_permute4x64_{{t}}(v, 0x1b)
      - target: avx512
        types: [ints16, ints32, ints64, floats]
        implementation: &reverse _mm512_permutexvar_{{t}}((__m512i)({{lanes}} - 1 - {{iota}}), v)
      - target: avx512
        types: ints8
        requires: [vbmi]
        implementation: *reverse

  - functor: conflict
    definitions:
      - target: avx512
        implementation: _mm512_conflict_{{t}}(v)

  - functor: maskConflictFree
    definitions:
      - target: avx512
        types: [ints32, ints64]
        implementation: _mm512_mask_testn_{{t}}_mask(mask, _mm512_conflict_{{t}}(v), {{#splat}}mask{{/splat}})

  - functor: permuteTwo
    definitions:
      - target: avx512
        types: [ints16, ints32, ints64, floats]
        implementation: &permuteTwo |
          _mm512_maskz_permutex2var_{{t}}(_mm512_cmplt_epu{{bits}}_mask(indexes, {{Unsigned.splat (mul 2 lanes)}}), a, indexes, b)
      - target: avx512
        types: ints8
        requires: [vbmi]
        implementation: *permuteTwo

  # `alignr` works inside blocks of 16 bytes, so each block is first paired with the one below it.
  - functor: shiftIn
    definitions:
      - target: sse4
        implementation: |
          {{#fromBits}}_mm_alignr_epi8({{toBits "current"}}, {{toBits "previous"}}, {{sub 16 (mul count bytes)}}){{/fromBits}}
      - target: avx2
        implementation: |
          enum { size = {{mul count bytes}} };
          const __m256i low = {{toBits "previous"}}, high = {{toBits "current"}}, middle = _mm256_permute2x128_si256(low, high, 0x21);
          return {{fromBits "size <= 16 ? _mm256_alignr_epi8(high, middle, (16 - size) & 31) : _mm256_alignr_epi8(middle, low, 32 - size)"}};
      - target: avx512
        types: [ints8, ints16]
        implementation: |
          enum { size = {{mul count bytes}}, whole = size / 16 };
          const __m512i high = whole > 0 ? _mm512_alignr_epi64(current, previous, (8 - 2 * whole) & 7) : current;
          return size % 16 ? _mm512_alignr_epi8(high, _mm512_alignr_epi64(current, previous, (6 - 2 * whole) & 7), 16 - size % 16) : high;
      - target: avx512
        types: [ints32, ints64, floats]
        implementation: |
          {{#if count}}{{#fromBits}}_mm512_alignr_epi{{bits}}({{toBits "current"}}, {{toBits "previous"}}, {{sub lanes count}}){{/fromBits}}{{else}}current{{/if}}
