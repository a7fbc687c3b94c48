family: masks
extensions:
  - functor: firstN
    definitions:
      - target: [sse4, avx2]
        implementation: |
          const int32_t count = n < 0 ? 0 : n > {{lanes}} ? {{lanes}} : n;
          return {{#fromBits}}{{mm}}_cmpgt_epi8({{mm}}_set1_epi8((char)(count * {{bytes}})), byteIndexes()){{/fromBits}};
      - target: avx512
        implementation: "({{mask}})_bzhi_u64(UINT64_MAX, (unsigned)(n < 0 ? 0 : n > {{lanes}} ? {{lanes}} : n))"

  - functor: select
    definitions:
      - target: [sse4, avx2]
        types: ints
        implementation: "{{mm}}_blendv_epi8(ifFalse, ifTrue, mask)"
      - target: [sse4, avx2]
        types: floats
        implementation: "{{mm}}_blendv_{{t}}(ifFalse, ifTrue, mask)"
      - target: avx512
        implementation: _mm512_mask_blend_{{t}}(mask, ifFalse, ifTrue)

  - functor: zeroUnless
    definitions:
      - target: [sse4, avx2]
        implementation: "{{mm}}_and_{{whole}}(mask, v)"
      - target: avx512
        implementation: _mm512_maskz_mov_{{t}}(mask, v)

  - functor: toIMask
    definitions:
      - target: x86
        implementation: "{{#maskBits}}mask{{/maskBits}}"

  - functor: toMask
    definitions:
      - target: [sse4, avx2]
        types: ints8
        implementation: |
          const {{register}} bits = {{#i64.splat}}UINT64_C(0x8040201008040201){{/i64.splat}};
          const {{register}} owners = {{mm}}_and_{{whole}}({{mm}}_srli_epi16(byteIndexes(), 3), {{mm}}_set1_epi8(3));
          const {{register}} spread = {{mm}}_shuffle_epi8({{#i32.splat}}mask{{/i32.splat}}, owners);
          return {{mm}}_cmpeq_epi8({{mm}}_and_{{whole}}(spread, bits), bits);
      - target: [sse4, avx2]
        types: [ints16, ints32, ints64, floats]
        implementation: |
          const {{Unsigned.laneArray}} bits = { {{#each laneIndexes}}1 << {{this}}{{#unless @last}}, {{/unless}}{{/each}} };
          return ({{mask}})((bits & ({{Unsigned.element}})mask) == bits);
      - target: avx512
        implementation: mask

  - functor: andMasks
    definitions:
      - target: [sse4, avx2]
        implementation: "{{mm}}_and_{{whole}}(a, b)"
      - target: avx512
        implementation: a & b

  - functor: orMasks
    definitions:
      - target: [sse4, avx2]
        implementation: "{{mm}}_or_{{whole}}(a, b)"
      - target: avx512
        implementation: a | b

  - functor: xorMasks
    definitions:
      - target: [sse4, avx2]
        implementation: "{{mm}}_xor_{{whole}}(a, b)"
      - target: avx512
        implementation: a ^ b

  - functor: notMask
    definitions:
      - target: [sse4, avx2]
        implementation: "{{mm}}_xor_{{whole}}(a, {{#fromBits}}{{mm}}_set1_epi8(-1){{/fromBits}})"
      - target: avx512
        implementation: ({{mask}})~a

  - functor: all
    definitions:
      - target: x86
        implementation: "{{#maskBits}}mask{{/maskBits}} == {{allLanes}}"

  - functor: any
    definitions:
      - target: x86
        implementation: "{{#maskBits}}mask{{/maskBits}} != 0"

  - functor: count
    definitions:
      - target: x86
        implementation: __builtin_popcountll({{#maskBits}}mask{{/maskBits}})

  - functor: first
    definitions:
      - target: x86
        implementation: __builtin_ffsll((long long){{#maskBits}}mask{{/maskBits}}) - 1

  - functor: andNotMasks
    definitions:
      - target: [sse4, avx2]
        implementation: "{{mm}}_andnot_{{whole}}(b, a)"
      - target: avx512
        implementation: ({{mask}})(a & ~b)
