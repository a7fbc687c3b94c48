family: bits
extensions:
  - functor: and
    definitions:
      - target: vsx
        implementation: |
          {{#fromBits}}{{toBits "a"}} & {{toBits "b"}}{{/fromBits}}

  - functor: or
    definitions:
      - target: vsx
        implementation: |
          {{#fromBits}}{{toBits "a"}} | {{toBits "b"}}{{/fromBits}}

  - functor: xor
    definitions:
      - target: vsx
        implementation: |
          {{#fromBits}}{{toBits "a"}} ^ {{toBits "b"}}{{/fromBits}}

  - functor: andNot
    definitions:
      - target: vsx
        implementation: vec_andc(a, b)

  - functor: not
    definitions:
      - target: vsx
        implementation: vec_nor(a, a)
