family: compare
extensions:
  - functor: equal
    definitions:
      - target: simd128
        implementation: ({{shape}}.eq (local.get $a) (local.get $b))

  - functor: equalIMasks
    definitions:
      - target: simd128
        implementation: (i32.eq (local.get $a) (local.get $b))

  - functor: notEqual
    definitions:
      - target: simd128
        implementation: ({{shape}}.ne (local.get $a) (local.get $b))

  - functor: lessThan
    definitions:
      - target: simd128
        types: [ints8, ints16, ints32, i64, floats]
        implementation: ({{shape}}.lt{{sign}} (local.get $a) (local.get $b))
      - target: simd128
        types: u64
        implementation: (i64x2.lt_s (call $flipSigns64 (local.get $a)) (call $flipSigns64 (local.get $b)))

  - functor: lessEqual
    definitions:
      - target: simd128
        types: [ints8, ints16, ints32, i64, floats]
        implementation: ({{shape}}.le{{sign}} (local.get $a) (local.get $b))
      - target: simd128
        types: u64
        implementation: (i64x2.le_s (call $flipSigns64 (local.get $a)) (call $flipSigns64 (local.get $b)))

  - functor: anyNonZero
    definitions:
      - target: simd128
        types: ints
        implementation: (v128.any_true (local.get $v))
