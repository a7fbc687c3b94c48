family: scatter
extensions:
  - functor: scatterUnsigned
    definitions:
      - target: rvv
        implementation: __riscv_vsoxei64(array, {{offsets}}, v, {{lanes}});

  - functor: maskScatterUnsigned
    definitions:
      - target: rvv
        implementation: __riscv_vsoxei64(mask, array, {{offsets}}, v, {{lanes}});
