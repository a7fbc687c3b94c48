family: interleave
extensions:
  - functor: interleaveLow
    definitions:
      - target: [sse4, avx2]
        implementation: &unpackLow |
          const {{Signed.register}} first = {{#spread}}{{#toBits}}a{{/toBits}}{{/spread}}, second = {{#spread}}{{#toBits}}b{{/toBits}}{{/spread}};
          return {{#fromBits}}{{mm}}_unpacklo_epi{{bits}}(first, second){{/fromBits}};
      - target: avx512
        types: ints8
        implementation: *unpackLow
      - target: avx512
        types: [ints16, ints32, ints64, floats]
        implementation: &permuteLow _mm512_permutex2var_{{t}}(a, (__m512i)({{iota}} / 2 + {{iota}} % 2 * {{lanes}}), b)
      - target: avx512
        types: ints8
        requires: [vbmi]
        implementation: *permuteLow

  - functor: interleaveHigh
    definitions:
      - target: [sse4, avx2]
        implementation: &unpackHigh |
          const {{Signed.register}} first = {{#spread}}{{#toBits}}a{{/toBits}}{{/spread}}, second = {{#spread}}{{#toBits}}b{{/toBits}}{{/spread}};
          return {{#fromBits}}{{mm}}_unpackhi_epi{{bits}}(first, second){{/fromBits}};
      - target: avx512
        types: ints8
        implementation: *unpackHigh
      - target: avx512
        types: [ints16, ints32, ints64, floats]
        implementation: &permuteHigh |
          _mm512_permutex2var_{{t}}(a, (__m512i)({{iota}} / 2 + {{iota}} % 2 * {{lanes}} + {{lanes}} / 2), b)
      - target: avx512
        types: ints8
        requires: [vbmi]
        implementation: *permuteHigh

  - functor: evenLanes
    definitions:
      - target: [sse4, avx2]
        types: [ints8, ints16]
        implementation: &packEven |
          const {{register}} low = {{#Wide.splat}}{{Unsigned.maxValue}}{{/Wide.splat}};
          return {{#inOrder}}{{mm}}_packus_{{Wide.t}}({{mm}}_and_{{whole}}(a, low), {{mm}}_and_{{whole}}(b, low)){{/inOrder}};
      - target: avx512
        types: ints8
        implementation: *packEven
      - target: [sse4, avx2]
        types: [ints32, f32]
        implementation: |
          const {{f32.register}} picked = {{mm}}_shuffle_ps({{#toFloats}}a{{/toFloats}}, {{#toFloats}}b{{/toFloats}}, 0x88);
          return {{#fromBits}}{{#inOrder}}{{#f32.toBits}}picked{{/f32.toBits}}{{/inOrder}}{{/fromBits}};
      - target: [sse4, avx2]
        types: [ints64, f64]
        implementation: |
          {{#fromBits}}{{#inOrder}}{{mm}}_unpacklo_epi64({{#toBits}}a{{/toBits}}, {{#toBits}}b{{/toBits}}){{/inOrder}}{{/fromBits}}
      - target: avx512
        types: [ints16, ints32, ints64, floats]
        implementation: &permuteEven _mm512_permutex2var_{{t}}(a, (__m512i)({{iota}} * 2), b)
      - target: avx512
        types: ints8
        requires: [vbmi]
        implementation: *permuteEven

  - functor: oddLanes
    definitions:
      - target: [sse4, avx2]
        types: [ints8, ints16]
        implementation: &packOdd |
          {{#inOrder}}{{mm}}_packus_{{Wide.t}}({{mm}}_srli_{{Wide.t}}(a, {{bits}}), {{mm}}_srli_{{Wide.t}}(b, {{bits}})){{/inOrder}}
      - target: avx512
        types: ints8
        implementation: *packOdd
      - target: [sse4, avx2]
        types: [ints32, f32]
        implementation: |
          const {{f32.register}} picked = {{mm}}_shuffle_ps({{#toFloats}}a{{/toFloats}}, {{#toFloats}}b{{/toFloats}}, 0xdd);
          return {{#fromBits}}{{#inOrder}}{{#f32.toBits}}picked{{/f32.toBits}}{{/inOrder}}{{/fromBits}};
      - target: [sse4, avx2]
        types: [ints64, f64]
        implementation: |
          {{#fromBits}}{{#inOrder}}{{mm}}_unpackhi_epi64({{#toBits}}a{{/toBits}}, {{#toBits}}b{{/toBits}}){{/inOrder}}{{/fromBits}}
      - target: avx512
        types: [ints16, ints32, ints64, floats]
        implementation: &permuteOdd _mm512_permutex2var_{{t}}(a, (__m512i)({{iota}} * 2 + 1), b)
      - target: avx512
        types: ints8
        requires: [vbmi]
        implementation: *permuteOdd
