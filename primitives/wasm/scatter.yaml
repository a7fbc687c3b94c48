family: scatter
extensions:
  - functor: scatterUnsigned
    definitions:
      - target: simd128
        laneByLane: true
        implementation: |
          {{#each laneIndexes}}
          (v128.store{{bits}}_lane {{this}} {{#indexedAddress}}{{this}}{{/indexedAddress}} (local.get $v))
          {{/each}}
