family: masked
extensions:
  - functor: maskAdd
    definitions:
      - target: avx512
        implementation: _mm512_mask_add_{{t}}(a, mask, a, b)

  - functor: maskSub
    definitions:
      - target: avx512
        implementation: _mm512_mask_sub_{{t}}(a, mask, a, b)

  - functor: maskMul
    definitions:
      - target: avx512
        types: floats
        implementation: _mm512_mask_mul_{{t}}(a, mask, a, b)

  - functor: maskDiv
    definitions:
      - target: avx512
        types: floats
        implementation: _mm512_mask_div_{{t}}(a, mask, a, b)

  - functor: maskEqual
    definitions:
      - target: avx512
        types: floats
        implementation: _mm512_mask_cmp_{{t}}_mask(mask, a, b, _CMP_EQ_OQ)
      - target: avx512
        types: ints
        implementation: _mm512_mask_cmpeq_{{t}}_mask(mask, a, b)

  - functor: maskNotEqual
    definitions:
      - target: avx512
        types: floats
        implementation: _mm512_mask_cmp_{{t}}_mask(mask, a, b, _CMP_NEQ_UQ)
      - target: avx512
        types: ints
        implementation: _mm512_mask_cmpneq_{{t}}_mask(mask, a, b)
