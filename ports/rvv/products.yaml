family: products
extensions:
  - functor: mulWidenLow
    definitions:
      - target: rvv
        implementation: __riscv_vwmul{{u}}({{lowHalf "a"}}, {{lowHalf "b"}}, {{Wide.lanes}})

  - functor: mulWidenHigh
    definitions:
      - target: rvv
        implementation: __riscv_vwmul{{u}}({{highHalf "a"}}, {{highHalf "b"}}, {{Wide.lanes}})
