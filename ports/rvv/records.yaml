family: records
extensions:
  - functor: loadField2
    definitions:
      - target: rvv
        implementation: __riscv_vget_{{t}}(__riscv_vlseg2e{{bits}}_v_{{t}}x2(array + index, {{lanes}}), {{field}})

  - functor: loadField3
    definitions:
      - target: rvv
        implementation: __riscv_vget_{{t}}(__riscv_vlseg3e{{bits}}_v_{{t}}x3(array + index, {{lanes}}), {{field}})

  - functor: loadField4
    definitions:
      - target: rvv
        implementation: __riscv_vget_{{t}}(__riscv_vlseg4e{{bits}}_v_{{t}}x4(array + index, {{lanes}}), {{field}})

  - functor: storeInterleaved2
    definitions:
      - target: rvv
        implementation: __riscv_vsseg2e{{bits}}(array + index, __riscv_vcreate_v_{{t}}x2(a, b), {{lanes}});

  - functor: storeInterleaved3
    definitions:
      - target: rvv
        implementation: __riscv_vsseg3e{{bits}}(array + index, __riscv_vcreate_v_{{t}}x3(a, b, c), {{lanes}});

  - functor: storeInterleaved4
    definitions:
      - target: rvv
        implementation: __riscv_vsseg4e{{bits}}(array + index, __riscv_vcreate_v_{{t}}x4(a, b, c, d), {{lanes}});
