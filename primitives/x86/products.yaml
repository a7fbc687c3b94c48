family: products
extensions:
  - functor: mulWidenLow
    definitions:
      - target: x86
        types: ints32
        implementation: |
          {{mm}}_mul_{{signedT}}({{mm}}_cvtepu32_epi64({{#lowHalf}}a{{/lowHalf}}), {{mm}}_cvtepu32_epi64({{#lowHalf}}b{{/lowHalf}}))

  - functor: mulWidenHigh
    definitions:
      - target: x86
        types: ints32
        implementation: |
          {{mm}}_mul_{{signedT}}({{mm}}_cvtepu32_epi64({{#highHalf}}a{{/highHalf}}), {{mm}}_cvtepu32_epi64({{#highHalf}}b{{/highHalf}}))

  - functor: sumPairs
    definitions:
      - target: x86
        types: u8
        implementation: "{{mm}}_maddubs_epi16(v, {{mm}}_set1_epi8(1))"
      - target: x86
        types: i8
        implementation: "{{mm}}_maddubs_epi16({{mm}}_set1_epi8(1), v)"
      - target: x86
        types: i16
        implementation: "{{mm}}_madd_epi16(v, {{mm}}_set1_epi16(1))"

  - functor: dot
    definitions:
      - target: x86
        types: i16
        implementation: "{{mm}}_madd_epi16(a, b)"
      # VNNI multiplies unsigned by signed. One side is moved by 128 to fit, and what that added is taken off.
      - target: avx512
        types: i8
        requires: [vnni]
        implementation: |
          const __m512i top = _mm512_set1_epi8(-128), zero = _mm512_setzero_si512();
          return _mm512_sub_epi32(_mm512_dpbusd_epi32(zero, _mm512_xor_si512(a, top), b), _mm512_dpbusd_epi32(zero, top, b));

  - functor: dotUnsigned
    definitions:
      - target: avx512
        types: u8
        requires: [vnni]
        implementation: |
          const __m512i top = _mm512_set1_epi8(-128), zero = _mm512_setzero_si512();
          return _mm512_sub_epi32(_mm512_dpbusd_epi32(zero, a, _mm512_xor_si512(b, top)), _mm512_dpbusd_epi32(zero, a, top));

  - functor: dotMixed
    definitions:
      # The older `maddubs` saturates, so it does not have this meaning.
      - target: avx512
        requires: [vnni]
        implementation: _mm512_dpbusd_epi32(_mm512_setzero_si512(), a, b)

  - functor: mulWidenEven
    definitions:
      - target: x86
        types: ints32
        implementation: "{{mm}}_mul_{{signedT}}(a, b)"
      - target: x86
        types: i16
        implementation: "{{mm}}_madd_epi16(a, {{mm}}_and_{{whole}}(b, {{Wide.splat 65535}}))"

  - functor: mulWidenOdd
    definitions:
      - target: x86
        types: ints32
        implementation: "{{mm}}_mul_{{signedT}}({{mm}}_srli_epi64(a, 32), {{mm}}_srli_epi64(b, 32))"
      - target: x86
        types: i16
        implementation: "{{mm}}_madd_epi16(a, {{mm}}_andnot_{{whole}}({{Wide.splat 65535}}, b))"

  - functor: dotPairsSat
    definitions:
      - target: x86
        implementation: "{{mm}}_maddubs_epi16(a, b)"

  - functor: sumAbsDiff
    definitions:
      - target: x86
        implementation: "{{mm}}_sad_epu8(a, b)"
