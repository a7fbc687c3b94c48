family: masks
extensions:
  - functor: firstN
    definitions:
      - target: neon
        implementation: |
          const int32_t count = n < 0 ? 0 : n > {{lanes}} ? {{lanes}} : n;
          return {{#Unsigned.fromBytes}}vcltq_u8(byteIndexes(), vdupq_n_u8((uint8_t)(count * {{bytes}}))){{/Unsigned.fromBytes}};

  - functor: select
    definitions:
      - target: neon
        implementation: vbslq_{{t}}(mask, ifTrue, ifFalse)

  - functor: zeroUnless
    definitions:
      - target: neon
        implementation: "{{#fromBits}}vandq_{{m}}(mask, {{#toBits}}v{{/toBits}}){{/fromBits}}"

  - functor: toIMask
    definitions:
      - target: neon
        implementation: "{{#maskBits}}mask{{/maskBits}}"

  - functor: toMask
    definitions:
      - target: neon
        types: ints8
        implementation: vtstq_u8(vcombine_u8(vdup_n_u8((uint8_t)mask), vdup_n_u8((uint8_t)(mask >> 8))), laneBits8())
      - target: neon
        types: [ints16, ints32, ints64, floats]
        implementation: vtstq_{{m}}(vdupq_n_{{m}}(({{Unsigned.element}})mask), laneBits{{bits}}())

  - functor: andMasks
    definitions:
      - target: neon
        implementation: vandq_{{m}}(a, b)

  - functor: orMasks
    definitions:
      - target: neon
        implementation: vorrq_{{m}}(a, b)

  - functor: xorMasks
    definitions:
      - target: neon
        implementation: veorq_{{m}}(a, b)

  - functor: notMask
    definitions:
      - target: neon
        implementation: ~a

  - functor: all
    definitions:
      - target: neon
        implementation: vminvq_u32((uint32x4_t)mask) == UINT32_MAX

  - functor: any
    definitions:
      - target: neon
        implementation: vmaxvq_u32((uint32x4_t)mask) != 0

  - functor: count
    definitions:
      - target: neon
        implementation: __builtin_popcountll({{#maskBits}}mask{{/maskBits}})

  - functor: first
    definitions:
      - target: neon
        implementation: __builtin_ffsll((long long){{#maskBits}}mask{{/maskBits}}) - 1
