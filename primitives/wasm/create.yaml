family: create
extensions:
  - functor: zero
    definitions:
      - target: simd128
        implementation: (v128.const i64x2 0 0)

  - functor: splat
    definitions:
      - target: simd128
        implementation: ({{shape}}.splat (local.get $x))

  - functor: iota
    definitions:
      - target: simd128
        implementation: (v128.const {{shape}}{{#each laneIndexes}} {{this}}{{/each}})
