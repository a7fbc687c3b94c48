family: strided
extensions:
  - functor: loadStrided
    definitions:
      - target: rvv
        implementation: __riscv_vlse{{bits}}_v_{{t}}(array + index, {{strideInBytes}}, {{lanes}})

  - functor: maskLoadStrided
    definitions:
      - target: rvv
        implementation: __riscv_vlse{{bits}}_mu(mask, {{splat 0}}, {{address}}, {{strideInBytes}}, {{lanes}})

  - functor: storeStrided
    definitions:
      # A strided store may write its lanes in any order, which shows where they all go to one place.
      - target: rvv
        implementation: |
          if (stride == 0) __riscv_vsoxei{{bits}}(array + index, {{Unsigned.splat 0}}, v, {{lanes}});
          else __riscv_vsse{{bits}}(array + index, {{strideInBytes}}, v, {{lanes}});

  - functor: maskStoreStrided
    definitions:
      - target: rvv
        implementation: |
          if (stride == 0) __riscv_vsoxei{{bits}}(mask, {{address}}, {{Unsigned.splat 0}}, v, {{lanes}});
          else __riscv_vsse{{bits}}(mask, {{address}}, {{strideInBytes}}, v, {{lanes}});
