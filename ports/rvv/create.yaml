family: create
extensions:
  - functor: splat
    definitions:
      - target: rvv
        implementation: |
          {{splat "x"}}

  - functor: set
    definitions:
      - target: rvv
        implementation: |
          const {{element}} given[] = {({{element}})first{{#each rest}}, ({{element}}){{this}}{{/each}} };
          const size_t count = sizeof given / sizeof *given;
          const {{element}} lanes[] = { {{#each laneIndexes}}given[{{this}} % count]{{#unless @last}}, {{/unless}}{{/each}} };
          return __riscv_vle{{bits}}_v_{{t}}(lanes, {{lanes}});

  - functor: iota
    definitions:
      - target: rvv
        types: ints
        implementation: "{{fromBits iota}}"
      - target: rvv
        types: floats
        implementation: __riscv_vfcvt_f({{iota}}, {{lanes}})
