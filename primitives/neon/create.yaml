family: create
extensions:
  - functor: zero
    definitions:
      - target: neon
        implementation: vdupq_n_{{t}}(0)

  - functor: splat
    definitions:
      - target: neon
        implementation: vdupq_n_{{t}}(({{element}})x)

  - functor: iota
    definitions:
      - target: neon
        implementation: |
          const {{register}} lanes = { {{#each laneIndexes}}{{this}}{{#unless @last}}, {{/unless}}{{/each}} };
          return lanes;
