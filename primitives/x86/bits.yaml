family: bits
extensions:
  - functor: shiftRight
    definitions:
      - target: x86
        types: [u16, u32, u64]
        implementation: "{{mm}}_srl_{{t}}(v, _mm_cvtsi32_si128(n & ({{bits}} - 1)))"
      - target: x86
        types: [i16, i32]
        implementation: "{{mm}}_sra_{{t}}(v, _mm_cvtsi32_si128(n & ({{bits}} - 1)))"
      - target: avx512
        types: i64
        implementation: _mm512_sra_epi64(v, _mm_cvtsi32_si128(n & 63))
      # A logical shift, and then the sign bit is extended from its new place.
      - target: [sse4, avx2]
        types: i64
        implementation: |
          const __m128i count = _mm_cvtsi32_si128(n & 63);
          const {{register}} sign = {{mm}}_srl_epi64({{#splat}}INT64_MIN{{/splat}}, count);
          return {{mm}}_sub_epi64({{mm}}_xor_{{whole}}({{mm}}_srl_epi64(v, count), sign), sign);
      - target: x86
        types: u8
        implementation: |
          {{mm}}_and_{{whole}}({{mm}}_srl_epi16(v, _mm_cvtsi32_si128(n & 7)), {{#splat}}0xff >> (n & 7){{/splat}})
      - target: x86
        types: i8
        implementation: |
          const {{register}} kept = {{#splat}}0xff >> (n & 7){{/splat}}, sign = {{#splat}}0x80 >> (n & 7){{/splat}};
          const {{register}} shifted = {{mm}}_and_{{whole}}({{mm}}_srl_epi16(v, _mm_cvtsi32_si128(n & 7)), kept);
          return {{mm}}_sub_epi8({{mm}}_xor_{{whole}}(shifted, sign), sign);

  - functor: shiftRightIMask
    definitions:
      - target: x86
        implementation: "(uint32_t)n < {{lanes}} ? ({{imask}})(mask >> n) : 0"

  - functor: leadingZerosIMask
    definitions:
      - target: x86
        implementation: "mask ? __builtin_clzll(mask) - (64 - {{lanes}}) : {{lanes}}"
