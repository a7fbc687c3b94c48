family: extremes
extensions:
  - functor: min
    definitions:
      - target: rvv
        types: ints
        implementation: __riscv_vmin{{u}}(a, b, {{lanes}})
      # The instruction skips a NaN.
      - target: rvv
        types: floats
        implementation: |
          const {{mask}} areNumbers = __riscv_vmand({{isNumber "a"}}, {{isNumber "b"}}, {{lanes}});
          return __riscv_vfmin_mu(areNumbers, {{splat '__builtin_nanf("")'}}, a, b, {{lanes}});

  - functor: max
    definitions:
      - target: rvv
        types: ints
        implementation: __riscv_vmax{{u}}(a, b, {{lanes}})
      - target: rvv
        types: floats
        implementation: |
          const {{mask}} areNumbers = __riscv_vmand({{isNumber "a"}}, {{isNumber "b"}}, {{lanes}});
          return __riscv_vfmax_mu(areNumbers, {{splat '__builtin_nanf("")'}}, a, b, {{lanes}});

  - functor: minNumber
    definitions:
      - target: rvv
        types: floats
        implementation: __riscv_vfmin(a, b, {{lanes}})

  - functor: maxNumber
    definitions:
      - target: rvv
        types: floats
        implementation: __riscv_vfmax(a, b, {{lanes}})
