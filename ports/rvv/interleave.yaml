family: interleave
extensions:
  - functor: interleaveLow
    definitions:
      - target: rvv
        implementation: |
          const {{Unsigned.register}} sources = __riscv_vsrl({{iota}}, 1, {{lanes}});
          return __riscv_vrgather_mu({{maskOfBits "0xaaaaaaaa"}}, __riscv_vrgather(a, sources, {{lanes}}), b, sources, {{lanes}});

  - functor: interleaveHigh
    definitions:
      - target: rvv
        implementation: |
          const {{Unsigned.register}} sources = __riscv_vsrl(__riscv_vadd({{iota}}, {{lanes}}, {{lanes}}), 1, {{lanes}});
          return __riscv_vrgather_mu({{maskOfBits "0xaaaaaaaa"}}, __riscv_vrgather(a, sources, {{lanes}}), b, sources, {{lanes}});

  - functor: evenLanes
    definitions:
      - target: rvv
        implementation: |
          const {{mask}} kept = {{maskOfBits "0x55555555"}};
          return __riscv_vslideup(__riscv_vcompress(a, kept, {{lanes}}), __riscv_vcompress(b, kept, {{lanes}}), {{lanes}} / 2, {{lanes}});

  - functor: oddLanes
    definitions:
      - target: rvv
        implementation: |
          const {{mask}} kept = {{maskOfBits "0xaaaaaaaa"}};
          return __riscv_vslideup(__riscv_vcompress(a, kept, {{lanes}}), __riscv_vcompress(b, kept, {{lanes}}), {{lanes}} / 2, {{lanes}});
