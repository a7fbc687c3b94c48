family: integer
extensions:
  - functor: addSat
    definitions:
      - target: rvv
        implementation: __riscv_vsadd{{u}}(a, b, {{lanes}})

  - functor: subSat
    definitions:
      - target: rvv
        implementation: __riscv_vssub{{u}}(a, b, {{lanes}})

  - functor: average
    definitions:
      - target: rvv
        implementation: __riscv_vaadd{{u}}(a, b, __RISCV_VXRM_RNU, {{lanes}})

  - functor: mulHigh
    definitions:
      - target: rvv
        implementation: __riscv_vmulh{{u}}(a, b, {{lanes}})

  - functor: mulQ15
    definitions:
      - target: rvv
        implementation: __riscv_vsmul(a, b, __RISCV_VXRM_RNU, {{lanes}})
