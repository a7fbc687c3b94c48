family: lookup
extensions:
  - functor: shuffleBlocksOrZero
    definitions:
      - target: simd128
        implementation: (i8x16.swizzle (local.get $v) (local.get $indexes))
