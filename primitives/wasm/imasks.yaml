family: imasks
extensions:
  - functor: shiftRightIMask
    definitions:
      - target: simd128
        implementation: |
          (select (i32.shr_u (local.get $mask) (local.get $n)) (i32.const 0) (i32.lt_u (local.get $n) (i32.const {{lanes}})))

  - functor: leadingZerosIMask
    definitions:
      - target: simd128
        implementation: (i32.sub (i32.clz (local.get $mask)) (i32.sub (i32.const 32) (i32.const {{lanes}})))

  - functor: shiftLeftIMask
    definitions:
      - target: simd128
        implementation: |
          (select
            (i32.and (i32.shl (local.get $mask) (local.get $n)) {{allLanes}})
            (i32.const 0)
            (i32.lt_u (local.get $n) (i32.const {{lanes}})))

  - functor: trailingZerosIMask
    definitions:
      - target: simd128
        implementation: (i32.ctz (i32.or (local.get $mask) (i32.shl (i32.const 1) (i32.const {{lanes}}))))

  - functor: andIMasks
    definitions:
      - target: simd128
        implementation: (i32.and (local.get $a) (local.get $b))

  - functor: orIMasks
    definitions:
      - target: simd128
        implementation: (i32.or (local.get $a) (local.get $b))

  - functor: xorIMasks
    definitions:
      - target: simd128
        implementation: (i32.xor (local.get $a) (local.get $b))

  - functor: notIMask
    definitions:
      - target: simd128
        implementation: (i32.xor (local.get $a) {{allLanes}})

  - functor: castIMask
    definitions:
      - target: simd128
        implementation: (local.get $mask)

  - functor: clearFirst
    definitions:
      - target: simd128
        implementation: (i32.and (local.get $mask) (i32.sub (local.get $mask) (i32.const 1)))
