family: halves
extensions:
  - functor: loadF16
    definitions:
      - target: neon
        implementation: vcvt_f32_f16(vreinterpret_f16_u16(vld1_u16(bits + index)))

  - functor: storeF16
    definitions:
      # The instruction keeps part of a NaN's payload, which would then differ between targets.
      - target: neon
        implementation: |
          const float32x4_t plain = vbslq_f32(vceqq_f32(v, v), v, vdupq_n_f32(__builtin_nanf("")));
          vst1_u16(bits + index, vreinterpret_u16_f16(vcvt_f16_f32(plain)));

  - functor: loadBF16
    definitions:
      - target: neon
        implementation: vreinterpretq_f32_u32(vshll_n_u16(vld1_u16(bits + index), 16))
