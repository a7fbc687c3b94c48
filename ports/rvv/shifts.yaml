family: shifts
extensions:
  - functor: shiftLeft
    definitions:
      # The instructions take their counts modulo the lane width.
      - target: rvv
        implementation: __riscv_vsll(v, (size_t)n, {{lanes}})

  - functor: shiftLeftByLanes
    definitions:
      - target: rvv
        implementation: __riscv_vsll(v, {{toBits "counts"}}, {{lanes}})

  - functor: shiftRight
    definitions:
      - target: rvv
        implementation: __riscv_v{{shiftRight}}(v, (size_t)n, {{lanes}})

  - functor: shiftRightByLanes
    definitions:
      - target: rvv
        implementation: __riscv_v{{shiftRight}}(v, {{toBits "counts"}}, {{lanes}})

  - functor: shiftRightRounded
    definitions:
      - target: rvv
        implementation: __riscv_vs{{shiftRight}}(v, (size_t)n, __RISCV_VXRM_RNU, {{lanes}})
