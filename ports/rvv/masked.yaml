family: masked
extensions:
  - functor: maskAdd
    definitions:
      - target: rvv
        implementation: __riscv_v{{f}}add_mu(mask, a, a, b, {{lanes}})

  - functor: maskSub
    definitions:
      - target: rvv
        implementation: __riscv_v{{f}}sub_mu(mask, a, a, b, {{lanes}})

  - functor: maskMul
    definitions:
      - target: rvv
        implementation: __riscv_v{{f}}mul_mu(mask, a, a, b, {{lanes}})
