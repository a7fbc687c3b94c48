family: bits
extensions:
  - functor: and
    definitions:
      - target: neon
        implementation: "{{#fromBits}}vandq_{{m}}({{#toBits}}a{{/toBits}}, {{#toBits}}b{{/toBits}}){{/fromBits}}"

  - functor: or
    definitions:
      - target: neon
        implementation: "{{#fromBits}}vorrq_{{m}}({{#toBits}}a{{/toBits}}, {{#toBits}}b{{/toBits}}){{/fromBits}}"

  - functor: xor
    definitions:
      - target: neon
        implementation: "{{#fromBits}}veorq_{{m}}({{#toBits}}a{{/toBits}}, {{#toBits}}b{{/toBits}}){{/fromBits}}"

  - functor: andNot
    definitions:
      - target: neon
        implementation: "{{#fromBits}}vbicq_{{m}}({{#toBits}}a{{/toBits}}, {{#toBits}}b{{/toBits}}){{/fromBits}}"

  - functor: not
    definitions:
      - target: neon
        implementation: "{{#fromBytes}}vmvnq_u8({{#toBytes}}a{{/toBytes}}){{/fromBytes}}"
