family: compare
extensions:
  - functor: equal
    definitions:
      - target: [sse4, avx2]
        types: ints
        implementation: "{{mm}}_cmpeq_{{t}}(a, b)"
      - target: sse4
        types: floats
        implementation: _mm_cmpeq_{{t}}(a, b)
      - target: avx2
        types: floats
        implementation: _mm256_cmp_{{t}}(a, b, _CMP_EQ_OQ)
      - target: avx512
        types: floats
        implementation: _mm512_cmp_{{t}}_mask(a, b, _CMP_EQ_OQ)
      - target: avx512
        types: ints
        implementation: _mm512_cmpeq_{{signedT}}_mask(a, b)

  - functor: notEqual
    definitions:
      - target: [sse4, avx2]
        types: ints
        implementation: "{{mm}}_xor_{{whole}}({{mm}}_cmpeq_{{t}}(a, b), {{mm}}_set1_epi8(-1))"
      - target: sse4
        types: floats
        implementation: _mm_cmpneq_{{t}}(a, b)
      - target: avx2
        types: floats
        implementation: _mm256_cmp_{{t}}(a, b, _CMP_NEQ_UQ)
      - target: avx512
        types: floats
        implementation: _mm512_cmp_{{t}}_mask(a, b, _CMP_NEQ_UQ)
      - target: avx512
        types: ints
        implementation: _mm512_cmpneq_{{signedT}}_mask(a, b)

  - functor: lessThan
    definitions:
      - target: [sse4, avx2]
        types: signed
        implementation: "{{mm}}_cmpgt_{{t}}(b, a)"
      # Lanes compare only as signed. With their top bits flipped, that gives the unsigned order.
      - target: [sse4, avx2]
        types: unsigned
        implementation: |
          const {{register}} top = {{#splat}}UINT64_C(1) << ({{bits}} - 1){{/splat}};
          return {{mm}}_cmpgt_{{t}}({{mm}}_xor_{{whole}}(b, top), {{mm}}_xor_{{whole}}(a, top));
      - target: sse4
        types: floats
        implementation: _mm_cmplt_{{t}}(a, b)
      - target: avx2
        types: floats
        implementation: _mm256_cmp_{{t}}(a, b, _CMP_LT_OQ)
      - target: avx512
        types: floats
        implementation: _mm512_cmp_{{t}}_mask(a, b, _CMP_LT_OQ)
      - target: avx512
        types: ints
        implementation: _mm512_cmplt_{{signedT}}_mask(a, b)

  - functor: lessEqual
    definitions:
      - target: [sse4, avx2]
        types: [ints8, ints16, ints32]
        implementation: "{{mm}}_cmpeq_{{t}}({{mm}}_min_{{signedT}}(a, b), a)"
      - target: [sse4, avx2]
        types: i64
        implementation: "{{mm}}_xor_{{whole}}({{mm}}_cmpgt_epi64(a, b), {{mm}}_set1_epi8(-1))"
      - target: [sse4, avx2]
        types: u64
        implementation: |
          const {{register}} top = {{#splat}}UINT64_C(1) << ({{bits}} - 1){{/splat}};
          const {{mask}} greater = {{mm}}_cmpgt_{{t}}({{mm}}_xor_{{whole}}(a, top), {{mm}}_xor_{{whole}}(b, top));
          return {{mm}}_xor_{{whole}}(greater, {{mm}}_set1_epi8(-1));
      - target: sse4
        types: floats
        implementation: _mm_cmple_{{t}}(a, b)
      - target: avx2
        types: floats
        implementation: _mm256_cmp_{{t}}(a, b, _CMP_LE_OQ)
      - target: avx512
        types: floats
        implementation: _mm512_cmp_{{t}}_mask(a, b, _CMP_LE_OQ)
      - target: avx512
        types: ints
        implementation: _mm512_cmple_{{signedT}}_mask(a, b)
