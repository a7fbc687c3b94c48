family: bits
extensions:
  - functor: and
    definitions:
      - target: rvv
        implementation: |
          {{#fromBits}}__riscv_vand({{toBits "a"}}, {{toBits "b"}}, {{lanes}}){{/fromBits}}

  - functor: or
    definitions:
      - target: rvv
        implementation: |
          {{#fromBits}}__riscv_vor({{toBits "a"}}, {{toBits "b"}}, {{lanes}}){{/fromBits}}

  - functor: xor
    definitions:
      - target: rvv
        implementation: |
          {{#fromBits}}__riscv_vxor({{toBits "a"}}, {{toBits "b"}}, {{lanes}}){{/fromBits}}

  - functor: not
    definitions:
      - target: rvv
        implementation: |
          {{#fromBits}}__riscv_vnot({{toBits "a"}}, {{lanes}}){{/fromBits}}
