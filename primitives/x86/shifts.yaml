family: shifts
extensions:
  - functor: shiftLeft
    definitions:
      - target: x86
        types: [ints16, ints32, ints64]
        implementation: |
          {{mm}}_sll_{{t}}(v, {{shiftCount "n"}})
      - target: x86
        types: ints8
        implementation: |
          {{mm}}_and_{{whole}}({{mm}}_sll_epi16(v, {{shiftCount "n"}}), {{splat "0xff << (n & 7)"}})

  - functor: shiftRight
    definitions:
      - target: x86
        types: [u16, u32, u64]
        implementation: |
          {{mm}}_srl_{{t}}(v, {{shiftCount "n"}})
      - target: x86
        types: [i16, i32]
        implementation: |
          {{mm}}_sra_{{t}}(v, {{shiftCount "n"}})
      - target: avx512
        types: i64
        implementation: _mm512_sra_epi64(v, {{shiftCount "n"}})
      # A logical shift, and then the sign bit is extended from its new place.
      - target: [sse4, avx2]
        types: i64
        implementation: |
          const __m128i count = {{shiftCount "n"}};
          const {{register}} sign = {{mm}}_srl_epi64({{splat "INT64_MIN"}}, count);
          return {{mm}}_sub_epi64({{mm}}_xor_{{whole}}({{mm}}_srl_epi64(v, count), sign), sign);
      - target: x86
        types: u8
        implementation: |
          {{mm}}_and_{{whole}}({{mm}}_srl_epi16(v, {{shiftCount "n"}}), {{splat "0xff >> (n & 7)"}})
      - target: x86
        types: i8
        implementation: |
          const {{register}} kept = {{splat "0xff >> (n & 7)"}}, sign = {{splat "0x80 >> (n & 7)"}};
          const {{register}} shifted = {{mm}}_and_{{whole}}({{mm}}_srl_epi16(v, {{shiftCount "n"}}), kept);
          return {{mm}}_sub_epi8({{mm}}_xor_{{whole}}(shifted, sign), sign);
      # The logical shifts of bytes gain nothing from GFNI.
      - target: x86
        types: i8
        requires: [gfni]
        implementation: |
          const uint64_t ofSign = UINT64_C(0x0080808080808080) >> 8 * (~n & 7);
          return {{#timesBitMatrix}}{{identityBitMatrix}} << 8 * (n & 7) | ofSign{{/timesBitMatrix}};

  - functor: shiftLeftByLanes
    definitions:
      - target: [avx2, avx512]
        types: [ints32, ints64]
        implementation: &left |
          {{mm}}_sllv_{{t}}(v, {{moduloBits "counts"}})
      - target: avx512
        types: ints16
        implementation: *left
      # Even and odd lanes are shifted apart, as lanes of twice the width.
      - target: avx2
        types: ints16
        implementation: &leftInPairs |
          const {{register}} low = {{Wide.splat Unsigned.maxValue}}, by = {{moduloBits "counts"}};
          const {{register}} byEven = {{mm}}_and_{{whole}}(by, low), byOdd = {{mm}}_srli_{{Wide.t}}(by, {{bits}});
          const {{register}} odd = {{mm}}_sllv_{{Wide.t}}({{mm}}_andnot_{{whole}}(low, v), byOdd);
          return {{mm}}_or_{{whole}}({{mm}}_and_{{whole}}({{mm}}_sllv_{{Wide.t}}(v, byEven), low), odd);
      - target: avx512
        types: ints8
        implementation: *leftInPairs
      # A product with a power of two, built as a float. Both factors are negated, since only -2^31 converts.
      - target: sse4
        types: ints32
        implementation: |
          const __m128i exponent = _mm_slli_epi32(_mm_add_epi32({{moduloBits "counts"}}, {{splat "127 + 256"}}), 23);
          return _mm_mullo_epi32(_mm_sub_epi32(_mm_setzero_si128(), v), _mm_cvttps_epi32(_mm_castsi128_ps(exponent)));
      - target: sse4
        types: ints64
        implementation: |
          const __m128i by = {{moduloBits "counts"}};
          return _mm_blend_epi16(_mm_sll_epi64(v, by), _mm_sll_epi64(v, _mm_unpackhi_epi64(by, by)), 0xf0);

  - functor: shiftRightByLanes
    definitions:
      - target: [avx2, avx512]
        types: [u32, u64]
        implementation: &logical |
          {{mm}}_srlv_{{t}}(v, {{moduloBits "counts"}})
      - target: avx512
        types: u16
        implementation: *logical
      - target: [avx2, avx512]
        types: i32
        implementation: &arithmetic |
          {{mm}}_srav_{{t}}(v, {{moduloBits "counts"}})
      - target: avx512
        types: [i16, i64]
        implementation: *arithmetic
      # A negative lane is inverted, shifted logically, and inverted back.
      - target: avx2
        types: i64
        implementation: |
          const __m256i negative = _mm256_cmpgt_epi64(_mm256_setzero_si256(), v);
          return _mm256_xor_si256(_mm256_srlv_epi64(_mm256_xor_si256(v, negative), {{moduloBits "counts"}}), negative);
      - target: avx2
        types: ints16
        implementation: &rightInPairs |
          const {{register}} low = {{Wide.splat Unsigned.maxValue}}, by = {{moduloBits "counts"}};
          const {{register}} byEven = {{mm}}_and_{{whole}}(by, low), byOdd = {{mm}}_srli_{{Wide.t}}(by, {{bits}});
          const {{register}} even = {{shiftRightEach}}_{{Wide.t}}({{mm}}_slli_{{Wide.t}}(v, {{bits}}), byEven);
          const {{register}} odd = {{shiftRightEach}}_{{Wide.t}}(v, byOdd);
          return {{mm}}_or_{{whole}}({{mm}}_srli_{{Wide.t}}(even, {{bits}}), {{mm}}_andnot_{{whole}}(low, odd));
      - target: avx512
        types: ints8
        implementation: *rightInPairs
      - target: sse4
        types: u64
        implementation: |
          const __m128i by = {{moduloBits "counts"}};
          return _mm_blend_epi16(_mm_srl_epi64(v, by), _mm_srl_epi64(v, _mm_unpackhi_epi64(by, by)), 0xf0);

  - functor: rotateLeft
    definitions:
      - target: avx512
        types: [ints32, ints64]
        implementation: _mm512_rolv_{{t}}(v, {{splat "n"}})
      - target: x86
        types: ints8
        requires: [gfni]
        implementation: |
          {{#timesBitMatrix}}{{identityBitMatrix}} >> 8 * (n & 7) | {{identityBitMatrix}} << 8 * (-(uint32_t)n & 7){{/timesBitMatrix}}

  - functor: rotateLeftByLanes
    definitions:
      - target: avx512
        types: [ints32, ints64]
        implementation: _mm512_rolv_{{t}}(v, counts)

  - functor: rotateRight
    definitions:
      - target: avx512
        types: [ints32, ints64]
        implementation: _mm512_rorv_{{t}}(v, {{splat "n"}})
      - target: x86
        types: ints8
        requires: [gfni]
        implementation: |
          {{#timesBitMatrix}}{{identityBitMatrix}} << 8 * (n & 7) | {{identityBitMatrix}} >> 8 * (-(uint32_t)n & 7){{/timesBitMatrix}}

  - functor: rotateRightByLanes
    definitions:
      - target: avx512
        types: [ints32, ints64]
        implementation: _mm512_rorv_{{t}}(v, counts)
