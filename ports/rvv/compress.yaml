family: compress
extensions:
  - functor: compress
    definitions:
      - target: rvv
        implementation: __riscv_vcompress_tu({{splat 0}}, v, mask, {{lanes}})

  - functor: expand
    definitions:
      - target: rvv
        implementation: |
          __riscv_vrgather_mu(mask, {{splat 0}}, v, __riscv_viota_m_{{Unsigned.t}}(mask, {{lanes}}), {{lanes}})
