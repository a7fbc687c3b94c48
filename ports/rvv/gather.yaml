family: gather
extensions:
  - functor: gatherUnsigned
    definitions:
      - target: rvv
        implementation: __riscv_vluxei64(array, {{offsets}}, {{lanes}})

  - functor: maskGatherUnsigned
    definitions:
      - target: rvv
        implementation: __riscv_vluxei64_mu(mask, {{splat 0}}, array, {{offsets}}, {{lanes}})
