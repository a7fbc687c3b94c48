family: integer
extensions:
  - functor: addSat
    definitions:
      - target: x86
        types: [ints8, ints16]
        implementation: "{{mm}}_adds_{{signedT}}(a, b)"

  - functor: subSat
    definitions:
      - target: x86
        types: [ints8, ints16]
        implementation: "{{mm}}_subs_{{signedT}}(a, b)"

  - functor: average
    definitions:
      - target: x86
        types: [u8, u16]
        implementation: "{{mm}}_avg_{{signedT}}(a, b)"

  - functor: mulHigh
    definitions:
      - target: x86
        types: ints16
        implementation: "{{mm}}_mulhi_{{signedT}}(a, b)"
      - target: x86
        types: ints32
        implementation: |
          const {{register}} even = {{mm}}_mul_{{signedT}}(a, b);
          const {{register}} odd = {{mm}}_mul_{{signedT}}({{mm}}_srli_epi64(a, 32), {{mm}}_srli_epi64(b, 32));
          return {{mm}}_or_{{whole}}({{mm}}_srli_epi64(even, 32), {{mm}}_andnot_{{whole}}({{#u64.splat}}UINT32_MAX{{/u64.splat}}, odd));

  - functor: mulLowHalves
    definitions:
      - target: x86
        implementation: "{{mm}}_mul_epu32(a, b)"

  - functor: mulQ15
    definitions:
      # The instruction wraps the one product that is too large, and gives the least integer for no other.
      - target: x86
        implementation: |
          const i16Lanes product = (i16Lanes){{mm}}_mulhrs_epi16(a, b);
          return ({{register}})(product ^ (product == INT16_MIN));
