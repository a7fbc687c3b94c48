family: overlap
extensions:
  - functor: isJustAhead
    definitions:
      - target: simd128
        implementation: (i32.lt_u (i32.sub (i32.sub (local.get $a) (local.get $b)) (i32.const 1)) (i32.const 15))
