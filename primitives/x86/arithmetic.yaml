family: arithmetic
extensions:
  - functor: add
    definitions:
      - target: x86
        implementation: "{{mm}}_add_{{t}}(a, b)"

  - functor: sub
    definitions:
      - target: x86
        implementation: "{{mm}}_sub_{{t}}(a, b)"

  - functor: mul
    definitions:
      - target: x86
        types: floats
        implementation: "{{mm}}_mul_{{t}}(a, b)"
      - target: x86
        types: [ints16, ints32]
        implementation: "{{mm}}_mullo_{{t}}(a, b)"
      # There is no 8-bit multiply: even and odd bytes are multiplied as 16-bit lanes.
      - target: x86
        types: ints8
        implementation: |
          const {{register}} low = {{mm}}_set1_epi16(0xff);
          const {{register}} even = {{mm}}_and_{{whole}}({{mm}}_mullo_epi16(a, b), low);
          return {{mm}}_or_{{whole}}(even, {{mm}}_mullo_epi16({{mm}}_srli_epi16(a, 8), {{mm}}_andnot_{{whole}}(low, b)));
      - target: [sse4, avx2]
        types: ints64
        implementation: |
          const {{register}} cross = {{mm}}_add_epi64(
            {{mm}}_mul_epu32({{mm}}_srli_epi64(a, 32), b), {{mm}}_mul_epu32(a, {{mm}}_srli_epi64(b, 32)));
          return {{mm}}_add_epi64({{mm}}_mul_epu32(a, b), {{mm}}_slli_epi64(cross, 32));
      - target: avx512
        types: ints64
        implementation: _mm512_mullo_epi64(a, b)

  - functor: div
    definitions:
      - target: x86
        types: floats
        implementation: "{{mm}}_div_{{t}}(a, b)"

  - functor: neg
    definitions:
      - target: x86
        types: ints
        implementation: "{{mm}}_sub_{{t}}({{mm}}_setzero_{{whole}}(), a)"
      - target: x86
        types: floats
        implementation: "{{mm}}_xor_{{t}}(a, {{mm}}_set1_{{t}}(-0.0))"

  - functor: abs
    definitions:
      - target: x86
        types: [i8, i16, i32]
        implementation: "{{mm}}_abs_{{t}}(a)"
      - target: avx512
        types: i64
        implementation: _mm512_abs_epi64(a)
      - target: x86
        types: floats
        implementation: "{{mm}}_andnot_{{t}}({{mm}}_set1_{{t}}(-0.0), a)"

  - functor: mulAdd
    definitions:
      - target: [avx2, avx512]
        types: floats
        implementation: "{{mm}}_fmadd_{{t}}(a, b, c)"

  - functor: mulSub
    definitions:
      - target: [avx2, avx512]
        types: floats
        implementation: "{{mm}}_fmsub_{{t}}(a, b, c)"

  - functor: negMulAdd
    definitions:
      - target: [avx2, avx512]
        types: floats
        implementation: "{{mm}}_fnmadd_{{t}}(a, b, c)"
