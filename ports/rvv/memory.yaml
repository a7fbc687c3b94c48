family: memory
extensions:
  - functor: load
    definitions:
      - target: rvv
        implementation: __riscv_vle{{bits}}_v_{{t}}(array + index, {{lanes}})

  - functor: maskLoad
    definitions:
      - target: rvv
        implementation: __riscv_vle{{bits}}_mu(mask, {{splat 0}}, {{address}}, {{lanes}})

  - functor: store
    definitions:
      - target: rvv
        implementation: __riscv_vse{{bits}}(array + index, v, {{lanes}});

  - functor: maskStore
    definitions:
      - target: rvv
        implementation: __riscv_vse{{bits}}(mask, {{address}}, v, {{lanes}});

  - functor: storeFirst
    definitions:
      - target: rvv
        implementation: "if (count > 0) __riscv_vse{{bits}}(array + index, v, count < {{lanes}} ? count : {{lanes}});"
