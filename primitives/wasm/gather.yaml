family: gather
extensions:
  - functor: gatherUnsigned
    definitions:
      - target: simd128
        laneByLane: true
        implementation: |
          (local $result v128)
          {{#each laneIndexes}}
          (local.set $result (v128.load{{bits}}_lane {{this}} {{#indexedAddress}}{{this}}{{/indexedAddress}} (local.get $result)))
          {{/each}}
          (local.get $result)

  - functor: maskGatherUnsigned
    definitions:
      # The other lanes read element 0, which exists if any lane is selected.
      - target: simd128
        laneByLane: true
        implementation: |
          (local $result v128)
          (if (v128.any_true (local.get $mask))
            (then
              (local.set $indexes (v128.and (local.get $indexes) (local.get $mask)))
              {{#each laneIndexes}}
              (local.set $result (v128.load{{bits}}_lane {{this}} {{#indexedAddress}}{{this}}{{/indexedAddress}} (local.get $result)))
              {{/each}}))
          (v128.and (local.get $result) (local.get $mask))
