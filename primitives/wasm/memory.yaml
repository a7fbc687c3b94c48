family: memory
extensions:
  - functor: load
    definitions:
      - target: simd128
        implementation: (v128.load {{address}})

  - functor: maskLoad
    definitions:
      # Reading past an array is harmless, but not past the memory. With no lane selected, the address may be anything.
      - target: simd128
        implementation: |
          (if (result v128) (i32.and (v128.any_true (local.get $mask)) (call $isWholeVector {{address}}))
            (then (v128.and (v128.load {{address}}) (local.get $mask)))
            (else (call $loadSelectedBytes {{address}} (local.get $mask))))

  - functor: store
    definitions:
      - target: simd128
        implementation: (v128.store {{address}} (local.get $v))

  - functor: maskStore
    definitions:
      - target: simd128
        implementation: |
          (local $selected i32)
          (local.set $selected ({{maskShape}}.bitmask (local.get $mask)))
          {{#each laneIndexes}}
          (if (i32.and (local.get $selected) (i32.shl (i32.const 1) (i32.const {{this}})))
            (then
              (v128.store{{bits}}_lane {{this}}
                (i32.add {{address}} (i32.mul (i32.const {{this}}) (i32.const {{bytes}})))
                (local.get $v))))
          {{/each}}

  - functor: loadSplat
    definitions:
      - target: simd128
        implementation: (v128.load{{bits}}_splat {{address}})

  - functor: storeFirst
    definitions:
      - target: simd128
        types: [ints8, ints16]
        implementation: |
          (if (i32.le_s (local.get $count) (i32.const 0)) (then (return)))
          (call $storeFirstBytes {{address}} (local.get $v) (i32.mul {{#atMostLanes}}(local.get $count){{/atMostLanes}} (i32.const {{bytes}})))
      # With no branch on the count: the spare lanes go to the last place first, and its own lane overwrites them.
      - target: simd128
        types: [ints32, f32]
        implementation: |
          (if (i32.le_s (local.get $count) (i32.const 0)) (then (return)))
          (local.set $count (i32.sub (local.get $count) (i32.const 1)))
          {{#storeLaneAtMost}}3{{/storeLaneAtMost}}
          {{#storeLaneAtMost}}2{{/storeLaneAtMost}}
          {{#storeLaneAtMost}}1{{/storeLaneAtMost}}
          (v128.store32_lane 0 {{address}} (local.get $v))
      - target: simd128
        types: [ints64, f64]
        implementation: |
          (if (i32.le_s (local.get $count) (i32.const 0)) (then (return)))
          (local.set $count (i32.sub (local.get $count) (i32.const 1)))
          {{#storeLaneAtMost}}1{{/storeLaneAtMost}}
          (v128.store64_lane 0 {{address}} (local.get $v))
