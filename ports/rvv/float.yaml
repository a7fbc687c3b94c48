family: float
extensions:
  - functor: sqrt
    definitions:
      - target: rvv
        implementation: __riscv_vfsqrt(a, {{lanes}})

  - functor: copySign
    definitions:
      - target: rvv
        implementation: __riscv_vfsgnj(a, b, {{lanes}})
