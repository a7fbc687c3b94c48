family: strided
extensions:
  - functor: loadStrided
    definitions:
      - target: simd128
        laneByLane: true
        implementation: |
          (local $result v128)
          {{#each laneIndexes}}
          (local.set $result (v128.load{{bits}}_lane {{this}} {{#stridedAddress}}{{this}}{{/stridedAddress}} (local.get $result)))
          {{/each}}
          (local.get $result)

  - functor: storeStrided
    definitions:
      - target: simd128
        laneByLane: true
        implementation: |
          {{#each laneIndexes}}
          (v128.store{{bits}}_lane {{this}} {{#stridedAddress}}{{this}}{{/stridedAddress}} (local.get $v))
          {{/each}}
