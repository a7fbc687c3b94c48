family: convert
extensions:
  - functor: reinterpret
    definitions:
      - target: x86
        implementation: "{{#to.fromBits}}{{#toBits}}v{{/toBits}}{{/to.fromBits}}"

  - functor: convert
    definitions:
      - target: x86
        types: i32
        to: f32
        implementation: "{{mm}}_cvtepi32_ps(v)"
      - target: avx512
        types: u32
        to: f32
        implementation: &toFloat _mm512_cvt{{signedT}}_{{to.t}}(v)
      - target: avx512
        types: ints64
        to: f64
        implementation: *toFloat
      # Both halves convert exactly, so only their sum rounds.
      - target: [sse4, avx2]
        types: u32
        to: f32
        implementation: |
          const {{to.register}} high = {{mm}}_mul_ps({{mm}}_cvtepi32_ps({{mm}}_srli_epi32(v, 16)), {{mm}}_set1_ps(65536));
          return {{mm}}_add_ps(high, {{mm}}_cvtepi32_ps({{mm}}_and_{{whole}}(v, {{mm}}_set1_epi32(0xffff))));
      # The instruction gives the least integer for NaN and for anything too large. Compilers fold those otherwise.
      - target: [sse4, avx2]
        types: f32
        to: i32
        implementation: |
          const {{register}} limit = {{mm}}_set1_ps(2147483648.0f), number = {{mm}}_and_ps(v, ({{register}})(v == v));
          const {{to.register}} held = {{mm}}_cvttps_epi32({{mm}}_min_ps(number, {{mm}}_set1_ps(2147483520.0f)));
          return {{mm}}_or_{{to.whole}}(held, {{mm}}_srli_epi32(({{to.register}})(v >= limit), 1));
      - target: [sse4, avx2]
        types: f32
        to: u32
        implementation: |
          const {{register}} half = {{mm}}_set1_ps(2147483648.0f), isHigh = ({{register}})(v >= half);
          const {{register}} rest = {{mm}}_sub_ps({{mm}}_max_ps(v, {{mm}}_setzero_ps()), {{mm}}_and_ps(isHigh, half));
          const {{to.register}} low = {{mm}}_cvttps_epi32({{mm}}_min_ps(rest, {{mm}}_set1_ps(2147483520.0f)));
          const {{to.register}} top = {{mm}}_slli_epi32({{#toBits}}isHigh{{/toBits}}, 31);
          return {{mm}}_or_{{to.whole}}({{mm}}_or_{{to.whole}}(low, top), ({{to.register}})(rest >= half));
      - target: avx512
        types: floats
        to: signed
        implementation: |
          const {{mask}} isNumber = _mm512_cmp_{{t}}_mask(v, v, _CMP_ORD_Q);
          const {{mask}} isTooLarge = _mm512_cmp_{{t}}_mask(v, _mm512_set1_{{t}}(-({{element}})INT{{bits}}_MIN), _CMP_GE_OQ);
          return _mm512_mask_mov_{{to.t}}(_mm512_maskz_cvtt{{t}}_{{to.t}}(isNumber, v), isTooLarge, {{#to.splat}}INT{{bits}}_MAX{{/to.splat}});
      # The maximum turns NaN into 0, and the instruction gives the greatest integer for anything too large.
      - target: avx512
        types: floats
        to: unsigned
        implementation: _mm512_cvtt{{t}}_{{to.signedT}}(_mm512_max_{{t}}(v, _mm512_setzero_{{t}}()))

  - functor: castMask
    definitions:
      - target: [sse4, avx2]
        implementation: "{{#to.fromBits}}{{#toBits}}mask{{/toBits}}{{/to.fromBits}}"
      - target: avx512
        implementation: mask

  - functor: toVector
    definitions:
      - target: [sse4, avx2]
        implementation: mask
      - target: avx512
        implementation: "{{#fromBits}}_mm512_movm_epi{{bits}}(mask){{/fromBits}}"
