family: integer
extensions:
  - functor: addSat
    definitions:
      - target: neon
        implementation: vqaddq_{{t}}(a, b)

  - functor: subSat
    definitions:
      - target: neon
        implementation: vqsubq_{{t}}(a, b)

  - functor: average
    definitions:
      - target: neon
        types: [ints8, ints16, ints32]
        implementation: vrhaddq_{{t}}(a, b)

  - functor: mulHigh
    definitions:
      - target: neon
        types: [ints8, ints16, ints32]
        implementation: |
          const {{Wide.register}} low = vmull_{{t}}(vget_low_{{t}}(a), vget_low_{{t}}(b)), high = vmull_high_{{t}}(a, b);
          return vuzp2q_{{t}}(vreinterpretq_{{t}}_{{Wide.t}}(low), vreinterpretq_{{t}}_{{Wide.t}}(high));
      # Two scalar instructions do what would take four vector products and their carries.
      - target: neon
        types: ints64
        laneByLane: true
        implementation: |
          typedef {{#if isSigned}}__int128_t{{else}}__uint128_t{{/if}} Product;
          const {{register}} high = {({{element}})((Product)a[0] * b[0] >> 64), ({{element}})((Product)a[1] * b[1] >> 64)};
          return high;

  - functor: mulLowHalves
    definitions:
      - target: neon
        implementation: vmull_u32(vmovn_u64(a), vmovn_u64(b))

  - functor: mulQ15
    definitions:
      - target: neon
        implementation: vqrdmulhq_s16(a, b)
