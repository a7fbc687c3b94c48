family: masks
extensions:
  - functor: firstN
    definitions:
      - target: rvv
        implementation: |
          __riscv_vmsltu({{iota}}, ({{Unsigned.element}})(n < 0 ? 0 : n > {{lanes}} ? {{lanes}} : n), {{lanes}})

  - functor: select
    definitions:
      - target: rvv
        implementation: __riscv_vmerge(ifFalse, ifTrue, mask, {{lanes}})

  - functor: toIMask
    definitions:
      - target: rvv
        implementation: |
          {{maskBits "mask"}}

  - functor: toMask
    definitions:
      - target: rvv
        implementation: |
          {{maskOfBits "mask"}}

  - functor: andMasks
    definitions:
      - target: rvv
        implementation: __riscv_vmand(a, b, {{lanes}})

  - functor: orMasks
    definitions:
      - target: rvv
        implementation: __riscv_vmor(a, b, {{lanes}})

  - functor: xorMasks
    definitions:
      - target: rvv
        implementation: __riscv_vmxor(a, b, {{lanes}})

  - functor: notMask
    definitions:
      - target: rvv
        implementation: __riscv_vmnot(a, {{lanes}})

  - functor: andNotMasks
    definitions:
      - target: rvv
        implementation: __riscv_vmandn(a, b, {{lanes}})
