family: halves
extensions:
  - functor: loadF16
    definitions:
      - target: sve
        implementation: svcvt_f32_x({{all}}, svreinterpret_f16(svld1uh_u32({{all}}, bits + index)))

  - functor: storeF16
    definitions:
      # The instruction keeps part of a NaN's payload, which would then differ between targets.
      - target: sve
        implementation: |
          const svfloat32_t plain = svsel(svcmpeq({{all}}, v, v), v, svdup_n_f32(__builtin_nanf("")));
          svst1h({{all}}, bits + index, svreinterpret_u32(svcvt_f16_x({{all}}, plain)));
