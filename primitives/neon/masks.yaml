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
        implementation: "{{#maskNibbles}}mask{{/maskNibbles}} == UINT64_MAX"

  - functor: any
    definitions:
      - target: neon
        implementation: "{{#maskNibbles}}mask{{/maskNibbles}} != 0"

  - functor: count
    definitions:
      # A selected lane is -1.
      - target: neon
        implementation: -(int32_t)vaddvq_{{Signed.t}}({{#Signed.fromBits}}mask{{/Signed.fromBits}})

  - functor: first
    definitions:
      - target: neon
        implementation: |
          const uint64_t nibbles = {{#maskNibbles}}mask{{/maskNibbles}};
          return nibbles ? __builtin_ctzll(nibbles) / (4 * {{bytes}}) : -1;

  - functor: last
    definitions:
      - target: neon
        implementation: |
          const uint64_t nibbles = {{#maskNibbles}}mask{{/maskNibbles}};
          return nibbles ? {{lanes}} - 1 - __builtin_clzll(nibbles) / (4 * {{bytes}}) : -1;
