family: arithmetic
extensions:
  - functor: add
    definitions:
      - target: rvv
        implementation: __riscv_v{{f}}add(a, b, {{lanes}})

  - functor: sub
    definitions:
      - target: rvv
        implementation: __riscv_v{{f}}sub(a, b, {{lanes}})

  - functor: mul
    definitions:
      - target: rvv
        implementation: __riscv_v{{f}}mul(a, b, {{lanes}})

  - functor: neg
    definitions:
      - target: rvv
        types: [signed, floats]
        implementation: __riscv_v{{f}}neg(a, {{lanes}})

  - functor: abs
    definitions:
      - target: rvv
        types: floats
        implementation: __riscv_vfabs(a, {{lanes}})
      - target: rvv
        types: signed
        implementation: __riscv_vmax(a, __riscv_vneg(a, {{lanes}}), {{lanes}})

  - functor: mulAdd
    definitions:
      - target: rvv
        implementation: __riscv_v{{f}}macc(c, a, b, {{lanes}})

  - functor: mulSub
    definitions:
      - target: rvv
        types: floats
        implementation: __riscv_vfmsac(c, a, b, {{lanes}})

  - functor: negMulAdd
    definitions:
      - target: rvv
        implementation: __riscv_v{{f}}nmsac(c, a, b, {{lanes}})
