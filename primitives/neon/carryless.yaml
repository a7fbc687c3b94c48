family: carryless
extensions:
  - functor: mulCarryless
    definitions:
      - target: neon
        types: u8
        implementation: vreinterpretq_u8_p8(vmulq_p8(vreinterpretq_p8_u8(a), vreinterpretq_p8_u8(b)))
      - target: neon
        types: u64
        requires: [pmull]
        implementation: |
          const poly64x2_t x = vreinterpretq_p64_u64(a), y = vreinterpretq_p64_u64(b);
          const poly128_t first = vmull_p64(vgetq_lane_p64(x, 0), vgetq_lane_p64(y, 0)), second = vmull_high_p64(x, y);
          return vzip1q_u64(vreinterpretq_u64_p128(first), vreinterpretq_u64_p128(second));

  - functor: mulCarrylessHigh
    definitions:
      - target: neon
        types: u8
        implementation: |
          const poly8x16_t x = vreinterpretq_p8_u8(a), y = vreinterpretq_p8_u8(b);
          const poly16x8_t low = vmull_p8(vget_low_p8(x), vget_low_p8(y)), high = vmull_high_p8(x, y);
          return vuzp2q_u8(vreinterpretq_u8_p16(low), vreinterpretq_u8_p16(high));
      - target: neon
        types: u64
        requires: [pmull]
        implementation: |
          const poly64x2_t x = vreinterpretq_p64_u64(a), y = vreinterpretq_p64_u64(b);
          const poly128_t first = vmull_p64(vgetq_lane_p64(x, 0), vgetq_lane_p64(y, 0)), second = vmull_high_p64(x, y);
          return vzip2q_u64(vreinterpretq_u64_p128(first), vreinterpretq_u64_p128(second));
