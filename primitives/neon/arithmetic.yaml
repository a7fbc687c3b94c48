family: arithmetic
extensions:
  - functor: add
    definitions:
      # GCC spells these intrinsics with C's operators, under which signed lanes must not overflow.
      - target: neon
        types: ints
        implementation: |
          {{#fromBits}}vaddq_{{m}}({{#toBits}}a{{/toBits}}, {{#toBits}}b{{/toBits}}){{/fromBits}}
      - target: neon
        types: floats
        implementation: vaddq_{{t}}(a, b)

  - functor: sub
    definitions:
      - target: neon
        types: ints
        implementation: |
          {{#fromBits}}vsubq_{{m}}({{#toBits}}a{{/toBits}}, {{#toBits}}b{{/toBits}}){{/fromBits}}
      - target: neon
        types: floats
        implementation: vsubq_{{t}}(a, b)

  - functor: mul
    definitions:
      - target: neon
        types: floats
        implementation: vmulq_{{t}}(a, b)
      - target: neon
        types: [ints8, ints16, ints32]
        implementation: |
          {{#fromBits}}vmulq_{{m}}({{#toBits}}a{{/toBits}}, {{#toBits}}b{{/toBits}}){{/fromBits}}
      - target: neon
        types: ints64
        implementation: |
          const uint64x2_t left = {{#toBits}}a{{/toBits}}, right = {{#toBits}}b{{/toBits}};
          const uint32x4_t cross = vmulq_u32(vreinterpretq_u32_u64(left), vrev64q_u32(vreinterpretq_u32_u64(right)));
          return {{#fromBits}}vmlal_u32(vshlq_n_u64(vpaddlq_u32(cross), 32), vmovn_u64(left), vmovn_u64(right)){{/fromBits}};

  - functor: div
    definitions:
      - target: neon
        types: floats
        implementation: vdivq_{{t}}(a, b)

  - functor: neg
    definitions:
      - target: neon
        types: floats
        implementation: vnegq_{{t}}(a)
      - target: neon
        types: ints
        implementation: "{{#fromBits}}vsubq_{{m}}(vdupq_n_{{m}}(0), {{#toBits}}a{{/toBits}}){{/fromBits}}"

  - functor: abs
    definitions:
      - target: neon
        types: [signed, floats]
        implementation: vabsq_{{t}}(a)

  - functor: absDiff
    definitions:
      - target: neon
        types: [ints8, ints16, ints32, floats]
        implementation: vabdq_{{t}}(a, b)
      - target: neon
        types: ints64
        implementation: |
          const uint64x2_t isLess = vcltq_{{t}}(a, b), difference = vsubq_u64({{#toBits}}a{{/toBits}}, {{#toBits}}b{{/toBits}});
          return {{#fromBits}}vsubq_u64(veorq_u64(difference, isLess), isLess){{/fromBits}};

  - functor: sign
    definitions:
      # There is no minimum or maximum of 64-bit lanes. A selected lane of a mask is -1.
      - target: neon
        types: i64
        implementation: vreinterpretq_s64_u64(vsubq_u64(vcltzq_s64(a), vcgtzq_s64(a)))
      - target: neon
        types: u64
        implementation: vshrq_n_u64(vtstq_u64(a, a), 63)

  - functor: mulAdd
    definitions:
      - target: neon
        types: floats
        implementation: vfmaq_{{t}}(c, a, b)

  - functor: mulSub
    definitions:
      - target: neon
        types: floats
        implementation: vfmaq_{{t}}(vnegq_{{t}}(c), a, b)

  - functor: negMulAdd
    definitions:
      - target: neon
        types: floats
        implementation: vfmsq_{{t}}(c, a, b)
