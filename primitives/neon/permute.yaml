family: permute
extensions:
  - functor: permuteUnsigned
    definitions:
      - target: neon
        types: ints8
        implementation: vqtbl1q_{{t}}(v, indexes)
      # An index is held to the first one out of range, and spread over the bytes of its lane.
      - target: neon
        types: [ints16, ints32, f32]
        implementation: |
          const {{Unsigned.register}} held = vminq_{{m}}(indexes, vdupq_n_{{m}}({{lanes}}));
          const {{Unsigned.register}} size = {{#Unsigned.fromBytes}}vdupq_n_u8({{bytes}}){{/Unsigned.fromBytes}};
          const uint8x16_t starts = {{#Unsigned.toBytes}}vmulq_{{m}}(held, size){{/Unsigned.toBytes}};
          return {{#lookUp}}vorrq_u8(starts, offsetsInLanes({{bytes}})){{/lookUp}};
      # A saturating shift leaves 8 times the index in the top byte, or 255.
      - target: neon
        types: [ints64, f64]
        implementation: |
          const uint8x16_t scaled = vreinterpretq_u8_u64(vqshlq_n_u64(indexes, 56 + 3));
          const uint8x16_t starts = vqtbl1q_u8(scaled, vorrq_u8(byteIndexes(), vdupq_n_u8(7)));
          return {{#lookUp}}vorrq_u8(starts, offsetsInLanes(8)){{/lookUp}};

  - functor: broadcastLane
    definitions:
      - target: neon
        implementation: |
          const uint8x16_t start = vdupq_n_u8((uint8_t)((uint32_t)lane < {{lanes}} ? lane * {{bytes}} : 16));
          return {{#lookUp}}vaddq_u8(start, offsetsInLanes({{bytes}})){{/lookUp}};

  - functor: slideUp
    definitions:
      - target: neon
        implementation: |
          const uint8x16_t distance = vdupq_n_u8((uint8_t)((uint32_t)n < {{lanes}} ? n * {{bytes}} : 16));
          return {{#lookUp}}vsubq_u8(byteIndexes(), distance){{/lookUp}};

  - functor: slideDown
    definitions:
      - target: neon
        implementation: |
          const uint8x16_t distance = vdupq_n_u8((uint8_t)((uint32_t)n < {{lanes}} ? n * {{bytes}} : 16));
          return {{#lookUp}}vaddq_u8(byteIndexes(), distance){{/lookUp}};

  - functor: permuteTwo
    definitions:
      - target: neon
        types: ints8
        implementation: |
          const {{stem}}x2_t both = { {a, b} };
          return vqtbl2q_{{t}}(both, indexes);

  - functor: shiftIn
    definitions:
      - target: neon
        implementation: |
          {{#if count}}vextq_{{t}}(previous, current, {{sub lanes count}}){{else}}current{{/if}}
