family: create
extensions:
  - functor: splat
    definitions:
      - target: vsx
        implementation: |
          {{splat "x"}}

  - functor: set
    definitions:
      - target: vsx
        implementation: |
          const {{element}} given[] = {({{element}})first{{#each rest}}, ({{element}}){{this}}{{/each}} };
          const size_t count = sizeof given / sizeof *given;
          const {{register}} lanes = { {{#each laneIndexes}}given[{{this}} % count]{{#unless @last}}, {{/unless}}{{/each}} };
          return lanes;
