family: float
extensions:
  - functor: sqrt
    definitions:
      - target: x86
        implementation: "{{mm}}_sqrt_{{t}}(a)"

  - functor: rsqrtApprox
    definitions:
      # The instruction takes a subnormal for zero, so those are scaled up first.
      - target: [sse4, avx2]
        types: f32
        implementation: |
          const {{register}} one = {{mm}}_set1_ps(1), isTiny = ({{register}})(a < {{mm}}_set1_ps(1.17549435e-38f));
          const {{register}} scale = {{mm}}_blendv_ps(one, {{mm}}_set1_ps(4096), isTiny);
          return {{mm}}_mul_ps({{mm}}_rsqrt_ps({{mm}}_mul_ps(a, {{mm}}_mul_ps(scale, scale))), scale);
      - target: avx512
        implementation: _mm512_rsqrt14_{{t}}(a)

  - functor: reciprocalApprox
    definitions:
      # The older instruction loses subnormal arguments and results, and mending both costs as much as a division.
      - target: avx512
        implementation: _mm512_rcp14_{{t}}(a)

  - functor: isSubnormal
    definitions:
      - target: avx512
        implementation: _mm512_fpclass_{{t}}_mask(a, 0x20)

  - functor: isInfinite
    definitions:
      - target: avx512
        implementation: _mm512_fpclass_{{t}}_mask(a, 0x18)

  - functor: floor
    definitions:
      - target: [sse4, avx2]
        implementation: "{{mm}}_round_{{t}}(a, _MM_FROUND_TO_NEG_INF | _MM_FROUND_NO_EXC)"
      - target: avx512
        implementation: _mm512_roundscale_{{t}}(a, _MM_FROUND_TO_NEG_INF | _MM_FROUND_NO_EXC)

  - functor: ceil
    definitions:
      - target: [sse4, avx2]
        implementation: "{{mm}}_round_{{t}}(a, _MM_FROUND_TO_POS_INF | _MM_FROUND_NO_EXC)"
      - target: avx512
        implementation: _mm512_roundscale_{{t}}(a, _MM_FROUND_TO_POS_INF | _MM_FROUND_NO_EXC)

  - functor: trunc
    definitions:
      - target: [sse4, avx2]
        implementation: "{{mm}}_round_{{t}}(a, _MM_FROUND_TO_ZERO | _MM_FROUND_NO_EXC)"
      - target: avx512
        implementation: _mm512_roundscale_{{t}}(a, _MM_FROUND_TO_ZERO | _MM_FROUND_NO_EXC)

  - functor: nearest
    definitions:
      - target: [sse4, avx2]
        implementation: "{{mm}}_round_{{t}}(a, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC)"
      - target: avx512
        implementation: _mm512_roundscale_{{t}}(a, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC)
