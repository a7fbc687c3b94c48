family: permute
extensions:
  - functor: permuteUnsigned
    definitions:
      - target: rvv
        implementation: __riscv_vrgather(v, indexes, {{lanes}})

  - functor: broadcastLane
    definitions:
      - target: rvv
        implementation: __riscv_vrgather(v, (size_t)(uint32_t)lane, {{lanes}})

  - functor: slideUp
    definitions:
      - target: rvv
        implementation: __riscv_vslideup({{splat 0}}, v, (uint32_t)n, {{lanes}})

  - functor: slideDown
    definitions:
      - target: rvv
        implementation: __riscv_vslidedown(v, (uint32_t)n, {{lanes}})

  - functor: shiftIn
    definitions:
      - target: rvv
        implementation: |
          __riscv_vslideup(__riscv_vslidedown(previous, {{sub lanes count}}, {{lanes}}), current, {{count}}, {{lanes}})
