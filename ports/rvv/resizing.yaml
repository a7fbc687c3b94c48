family: resizing
extensions:
  - functor: loadWiden
    definitions:
      - target: rvv
        implementation: "{{#widen}}__riscv_vle{{bits}}_v_{{half}}(array + index, {{Wide.lanes}}){{/widen}}"

  - functor: loadPart
    definitions:
      - target: rvv
        implementation: __riscv_vle{{bits}}_tu({{splat 0}}, array + index, {{lanes}} >> {{add quarter 1}})

  - functor: storePart
    definitions:
      - target: rvv
        implementation: __riscv_vse{{bits}}(array + index, v, {{lanes}} >> {{add quarter 1}});
