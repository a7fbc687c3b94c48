family: convert
extensions:
  - functor: convert
    definitions:
      - target: rvv
        types: [ints32, ints64]
        to: floats
        implementation: __riscv_vfcvt_f(v, {{lanes}})
      # Each sign is rounded its own way, and NaN stays 0. The instruction that rounds toward zero stops QEMU 7.2.
      - target: rvv
        types: floats
        to: signed
        implementation: |
          const {{to.register}} positive = __riscv_vfcvt_x_mu(__riscv_vmfgt(v, 0, {{lanes}}), {{to.splat 0}}, v, __RISCV_FRM_RDN, {{lanes}});
          return __riscv_vfcvt_x_mu(__riscv_vmflt(v, 0, {{lanes}}), positive, v, __RISCV_FRM_RUP, {{lanes}});
      - target: rvv
        types: floats
        to: unsigned
        implementation: __riscv_vfcvt_xu_mu({{isNumber "v"}}, {{to.splat 0}}, v, __RISCV_FRM_RDN, {{lanes}})

  - functor: reinterpret
    definitions:
      - target: rvv
        implementation: |
          {{to.fromBytes (toBytes "v")}}

  - functor: castMask
    definitions:
      - target: rvv
        implementation: mask
