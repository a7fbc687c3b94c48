family: widths
extensions:
  - functor: widenLow
    definitions:
      - target: rvv
        implementation: |
          {{widen (lowHalf "v")}}

  - functor: widenHigh
    definitions:
      - target: rvv
        implementation: |
          {{widen (highHalf "v")}}

  - functor: narrow
    definitions:
      - target: rvv
        types: f64
        implementation: __riscv_vfncvt_f({{both}}, {{Narrow.lanes}})

  - functor: narrowTo
    definitions:
      - target: rvv
        types: signed
        to: signed
        implementation: __riscv_vnclip{{u}}({{both}}, 0, __RISCV_VXRM_RNU, {{Narrow.lanes}})
      - target: rvv
        types: unsigned
        to: unsigned
        implementation: __riscv_vnclip{{u}}({{both}}, 0, __RISCV_VXRM_RNU, {{Narrow.lanes}})

  - functor: narrowWrapping
    definitions:
      - target: rvv
        implementation: __riscv_vncvt_x({{both}}, {{Narrow.lanes}})
