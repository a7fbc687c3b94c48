family: counting
extensions:
  - functor: popcount
    definitions:
      - target: x86
        types: ints8
        implementation: popcountBytes(v)
      - target: x86
        types: ints64
        implementation: "{{mm}}_sad_epu8(popcountBytes(v), {{mm}}_setzero_{{whole}}())"
      - target: avx512
        types: [ints8, ints16]
        requires: [bitalg]
        implementation: _mm512_popcnt_{{t}}(v)
      - target: avx512
        types: [ints32, ints64]
        requires: [vpopcntdq]
        implementation: _mm512_popcnt_{{t}}(v)

  - functor: leadingZeros
    definitions:
      # Each half of a byte looks up its count, in which an empty half counts 8.
      - target: x86
        types: ints8
        implementation: |
          return {{mm}}_min_epu8(
            lookUpNibbles(_mm_setr_epi8(8, 3, 2, 2, 1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0), {{mm}}_srli_epi16(v, 4)),
            lookUpNibbles(_mm_setr_epi8(8, 7, 6, 6, 5, 5, 5, 5, 4, 4, 4, 4, 4, 4, 4, 4), v));
      # The exponent of the lane as a float. A bit below the highest is cleared first, so that it cannot round up.
      - target: [sse4, avx2]
        types: ints32
        implementation: |
          const {{Float.register}} rounded = {{mm}}_cvtepi32_ps({{mm}}_andnot_{{whole}}({{mm}}_srli_epi32(v, 8), v));
          const {{register}} exponent = {{mm}}_srli_epi32({{#fromFloats}}rounded{{/fromFloats}}, 23);
          return {{mm}}_min_epi16({{mm}}_subs_epu16({{mm}}_set1_epi32(158), exponent), {{mm}}_set1_epi32(32));
      - target: avx512
        types: [ints32, ints64]
        implementation: _mm512_lzcnt_{{t}}(v)
