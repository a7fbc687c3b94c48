family: create
extensions:
  - functor: splat
    definitions:
      - target: sve
        implementation: |
          {{splat "x"}}

  - functor: set
    definitions:
      - target: sve
        implementation: |
          const {{element}} given[] = {({{element}})first{{#each rest}}, ({{element}}){{this}}{{/each}} };
          const size_t count = sizeof given / sizeof *given;
          const {{element}} lanes[] = { {{#each laneIndexes}}given[{{this}} % count]{{#unless @last}}, {{/unless}}{{/each}} };
          return svld1({{all}}, lanes);

  - functor: iota
    definitions:
      - target: sve
        types: ints
        implementation: svindex_{{t}}(0, 1)
      - target: sve
        types: floats
        implementation: svcvt_{{t}}_x({{all}}, {{iota}})
