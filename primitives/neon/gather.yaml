family: gather
extensions:
  - functor: gatherUnsigned
    definitions:
      - target: neon
        laneByLane: true
        implementation: |
          const {{register}} lanes = { {{#each laneIndexes}}array[indexes[{{this}}]]{{#unless @last}}, {{/unless}}{{/each}} };
          return lanes;

  - functor: maskGatherUnsigned
    definitions:
      - target: neon
        laneByLane: true
        implementation: |
          const uint64_t selected = {{#maskNibbles}}mask{{/maskNibbles}};
          {{register}} lanes = vdupq_n_{{t}}(0);
          {{#each laneIndexes}}
          if (selected >> {{this}} * (64 / {{lanes}}) & 1) lanes[{{this}}] = array[indexes[{{this}}]];
          {{/each}}
          return lanes;

  - functor: scatterUnsigned
    definitions:
      - target: neon
        laneByLane: true
        implementation: |
          {{#each laneIndexes}}
          array[indexes[{{this}}]] = v[{{this}}];
          {{/each}}

  - functor: maskScatterUnsigned
    definitions:
      - target: neon
        laneByLane: true
        implementation: |
          const uint64_t selected = {{#maskNibbles}}mask{{/maskNibbles}};
          {{#each laneIndexes}}
          if (selected >> {{this}} * (64 / {{lanes}}) & 1) array[indexes[{{this}}]] = v[{{this}}];
          {{/each}}

  - functor: loadStrided
    definitions:
      - target: neon
        laneByLane: true
        implementation: |
          const ptrdiff_t step = stride;
          const {{register}} lanes = { {{#each laneIndexes}}array[index + {{this}} * step]{{#unless @last}}, {{/unless}}{{/each}} };
          return lanes;

  - functor: storeStrided
    definitions:
      - target: neon
        laneByLane: true
        implementation: |
          const ptrdiff_t step = stride;
          {{#each laneIndexes}}
          array[index + {{this}} * step] = v[{{this}}];
          {{/each}}
