family: bits
extensions:
  - functor: and
    definitions:
      - target: sve
        implementation: |
          {{#fromBits}}svand_x({{all}}, {{toBits "a"}}, {{toBits "b"}}){{/fromBits}}

  - functor: or
    definitions:
      - target: sve
        implementation: |
          {{#fromBits}}svorr_x({{all}}, {{toBits "a"}}, {{toBits "b"}}){{/fromBits}}

  - functor: xor
    definitions:
      - target: sve
        implementation: |
          {{#fromBits}}sveor_x({{all}}, {{toBits "a"}}, {{toBits "b"}}){{/fromBits}}

  - functor: andNot
    definitions:
      - target: sve
        implementation: |
          {{#fromBits}}svbic_x({{all}}, {{toBits "a"}}, {{toBits "b"}}){{/fromBits}}

  - functor: not
    definitions:
      - target: sve
        implementation: |
          {{#fromBits}}svnot_x({{all}}, {{toBits "a"}}){{/fromBits}}
