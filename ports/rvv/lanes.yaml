family: lanes
extensions:
  - functor: extract
    definitions:
      - target: rvv
        implementation: "{{#firstLane}}__riscv_vslidedown(v, {{lane}}, 1){{/firstLane}}"

  - functor: insert
    definitions:
      - target: rvv
        implementation: |
          __riscv_v{{f}}merge(v, ({{element}})x, __riscv_vmseq({{iota}}, {{lane}}, {{lanes}}), {{lanes}})

  - functor: exchangeLanes
    definitions:
      - target: rvv
        implementation: __riscv_vrgather(v, __riscv_vxor({{iota}}, {{distance}}, {{lanes}}), {{lanes}})
