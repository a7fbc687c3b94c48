family: queries
extensions:
  - functor: all
    definitions:
      - target: simd128
        implementation: ({{maskShape}}.all_true (local.get $mask))

  - functor: any
    definitions:
      - target: simd128
        implementation: (v128.any_true (local.get $mask))

  - functor: count
    definitions:
      - target: simd128
        implementation: (i32.popcnt ({{maskShape}}.bitmask (local.get $mask)))

  - functor: first
    definitions:
      - target: simd128
        implementation: |
          (local $selected i32)
          (local.set $selected ({{maskShape}}.bitmask (local.get $mask)))
          (select (i32.ctz (local.get $selected)) (i32.const -1) (local.get $selected))

  - functor: anyIMask
    definitions:
      - target: simd128
        implementation: (i32.ne (local.get $mask) (i32.const 0))

  - functor: countIMask
    definitions:
      - target: simd128
        implementation: (i32.popcnt (local.get $mask))
