family: queries
extensions:
  - functor: all
    definitions:
      - target: rvv
        implementation: __riscv_vcpop(mask, {{lanes}}) == {{lanes}}

  - functor: any
    definitions:
      - target: rvv
        implementation: __riscv_vfirst(mask, {{lanes}}) >= 0

  - functor: count
    definitions:
      - target: rvv
        implementation: (int32_t)__riscv_vcpop(mask, {{lanes}})

  - functor: first
    definitions:
      - target: rvv
        implementation: (int32_t)__riscv_vfirst(mask, {{lanes}})
