family: products
extensions:
  - functor: mulWidenLow
    definitions:
      - target: neon
        implementation: vmull_{{t}}(vget_low_{{t}}(a), vget_low_{{t}}(b))

  - functor: mulWidenHigh
    definitions:
      - target: neon
        implementation: vmull_high_{{t}}(a, b)

  - functor: sumPairs
    definitions:
      - target: neon
        implementation: vpaddlq_{{t}}(v)

  - functor: dot
    definitions:
      - target: neon
        types: i8
        implementation: &ofBytes |
          const {{Wide.register}} low = vmull_{{t}}(vget_low_{{t}}(a), vget_low_{{t}}(b)), high = vmull_high_{{t}}(a, b);
          return vpaddq_{{Wide.Wide.t}}(vpaddlq_{{Wide.t}}(low), vpaddlq_{{Wide.t}}(high));
      - target: neon
        types: i8
        requires: [dotprod]
        implementation: &atOnce vdotq_{{Wide.Wide.t}}(vdupq_n_{{Wide.Wide.t}}(0), a, b)
      - target: neon
        types: i16
        implementation: &ofShorts vpaddq_{{Wide.t}}(vmull_{{t}}(vget_low_{{t}}(a), vget_low_{{t}}(b)), vmull_high_{{t}}(a, b))

  - functor: dotUnsigned
    definitions:
      - target: neon
        types: u8
        implementation: *ofBytes
      - target: neon
        types: u8
        requires: [dotprod]
        implementation: *atOnce
      - target: neon
        types: u16
        implementation: *ofShorts

  - functor: dotMixed
    definitions:
      # Both factors must have one sign. `a` is moved by 128 to fit, and what that took off is put back.
      - target: neon
        implementation: |
          const int8x16_t top = vdupq_n_s8(-128), moved = veorq_s8(vreinterpretq_s8_u8(a), top);
          const int16x8_t low = vmlsl_s8(vmull_s8(vget_low_s8(moved), vget_low_s8(b)), vget_low_s8(top), vget_low_s8(b));
          const int16x8_t high = vmlsl_high_s8(vmull_high_s8(moved, b), top, b);
          return vpaddq_s32(vpaddlq_s16(low), vpaddlq_s16(high));
      - target: neon
        requires: [dotprod]
        implementation: |
          const int8x16_t top = vdupq_n_s8(-128), moved = veorq_s8(vreinterpretq_s8_u8(a), top);
          return vsubq_s32(vdotq_s32(vdupq_n_s32(0), moved, b), vdotq_s32(vdupq_n_s32(0), top, b));
