family: division
extensions:
  - functor: div
    definitions:
      - target: rvv
        types: floats
        implementation: __riscv_vfdiv(a, b, {{lanes}})
      # The instruction gives all ones where `b` is 0, so those lanes keep that 0.
      - target: rvv
        types: ints
        implementation: __riscv_vdiv{{u}}_mu(__riscv_vmsne(b, 0, {{lanes}}), b, a, b, {{lanes}})
