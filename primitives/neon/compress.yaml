family: compress
extensions:
  - functor: compress
    definitions:
      # Each half is compressed on its own, and then the gap between them is closed.
      - target: neon
        types: ints8
        implementation: |
          const uint8x16_t bits = vandq_u8(mask, laneBits8());
          const uint8x8_t low = setBitsOfByte(vaddv_u8(vget_low_u8(bits))), high = setBitsOfByte(vaddv_u8(vget_high_u8(bits)));
          const {{register}} halves = vqtbl1q_{{t}}(v, vcombine_u8(low, vadd_u8(high, vdup_n_u8(8))));
          const uint8x16_t kept = vdupq_n_u8(vaddv_u8(vshr_n_u8(vget_low_u8(mask), 7)));
          const uint8x16_t gap = vandq_u8(vcgeq_u8(byteIndexes(), kept), vsubq_u8(vdupq_n_u8(8), kept));
          return vqtbl1q_{{t}}(halves, vaddq_u8(byteIndexes(), gap));
      - target: neon
        types: ints16
        implementation: |
          const uint16x8_t positions = vmovl_u8(setBitsOfByte(maskBits16(mask)));
          return {{#lookUp}}vreinterpretq_u8_u16(vmlaq_n_u16(vdupq_n_u16(0x0100), positions, 0x0202)){{/lookUp}};
      - target: neon
        types: [ints32, f32]
        implementation: "{{#lookUp}}selectedWords(maskBits32(mask)){{/lookUp}}"
      - target: neon
        types: [ints64, f64]
        implementation: |
          const uint64x2_t kept = vandq_u64(mask, {{#toBits}}v{{/toBits}});
          return {{#fromBits}}vbslq_u64(vdupq_laneq_u64(mask, 0), kept, vextq_u64(kept, vdupq_n_u64(0), 1)){{/fromBits}};

  - functor: expand
    definitions:
      - target: neon
        implementation: |
          {{#lookUp}}expandingIndexes({{#Unsigned.toBytes}}mask{{/Unsigned.toBytes}}, {{bytes}}){{/lookUp}}
