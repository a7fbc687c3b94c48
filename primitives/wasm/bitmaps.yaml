family: bitmaps
extensions:
  - functor: intToIMask
    definitions:
      - target: simd128
        implementation: (i32.and (local.get $bits) {{allLanes}})

  - functor: toInt
    definitions:
      - target: simd128
        implementation: (local.get $mask)
