family: reduce
extensions:
  - functor: reduceAdd
    definitions:
      # For floats, the instructions add in another order than the other targets.
      - target: rvv
        types: ints
        implementation: __riscv_vmv_x(__riscv_vredsum(v, {{splat 0}}, {{lanes}}))

  - functor: reduceMin
    definitions:
      - target: rvv
        types: ints
        implementation: __riscv_vmv_x(__riscv_vredmin{{u}}(v, v, {{lanes}}))
      - target: rvv
        types: floats
        implementation: |
          __riscv_vcpop({{isNumber "v"}}, {{lanes}}) < {{lanes}} ? __builtin_nanf("") : __riscv_vfmv_f(__riscv_vfredmin(v, v, {{lanes}}))

  - functor: reduceMax
    definitions:
      - target: rvv
        types: ints
        implementation: __riscv_vmv_x(__riscv_vredmax{{u}}(v, v, {{lanes}}))
      - target: rvv
        types: floats
        implementation: |
          __riscv_vcpop({{isNumber "v"}}, {{lanes}}) < {{lanes}} ? __builtin_nanf("") : __riscv_vfmv_f(__riscv_vfredmax(v, v, {{lanes}}))

  - functor: reduceAnd
    definitions:
      - target: rvv
        implementation: __riscv_vmv_x(__riscv_vredand(v, v, {{lanes}}))

  - functor: reduceOr
    definitions:
      - target: rvv
        implementation: __riscv_vmv_x(__riscv_vredor(v, v, {{lanes}}))

  - functor: reduceXor
    definitions:
      - target: rvv
        implementation: __riscv_vmv_x(__riscv_vredxor(v, {{splat 0}}, {{lanes}}))
