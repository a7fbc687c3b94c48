family: create
extensions:
  - functor: zero
    definitions:
      - target: x86
        implementation: "{{mm}}_setzero_{{whole}}()"

  - functor: splat
    definitions:
      - target: x86
        implementation: "{{#splat}}x{{/splat}}"

  - functor: set
    definitions:
      - target: x86
        implementation: |
          const {{element}} given[] = {({{element}})first{{#each rest}}, ({{element}}){{this}}{{/each}} };
          const size_t count = sizeof given / sizeof *given;
          const {{laneArray}} lanes = { {{#each laneIndexes}}given[{{this}} % count]{{#unless @last}}, {{/unless}}{{/each}} };
          return ({{register}})lanes;

  - functor: iota
    definitions:
      - target: x86
        implementation: |
          const {{laneArray}} lanes = { {{#each laneIndexes}}{{this}}{{#unless @last}}, {{/unless}}{{/each}} };
          return ({{register}})lanes;
