family: interleave
extensions:
  - functor: interleaveLow
    definitions:
      - target: simd128
        types: ints8
        implementation: (i8x16.shuffle 0 16 1 17 2 18 3 19 4 20 5 21 6 22 7 23 (local.get $a) (local.get $b))
      - target: simd128
        types: ints16
        implementation: (i8x16.shuffle 0 1 16 17 2 3 18 19 4 5 20 21 6 7 22 23 (local.get $a) (local.get $b))
      - target: simd128
        types: [ints32, f32]
        implementation: (i8x16.shuffle 0 1 2 3 16 17 18 19 4 5 6 7 20 21 22 23 (local.get $a) (local.get $b))
      - target: simd128
        types: [ints64, f64]
        implementation: (i8x16.shuffle 0 1 2 3 4 5 6 7 16 17 18 19 20 21 22 23 (local.get $a) (local.get $b))

  - functor: interleaveHigh
    definitions:
      - target: simd128
        types: ints8
        implementation: (i8x16.shuffle 8 24 9 25 10 26 11 27 12 28 13 29 14 30 15 31 (local.get $a) (local.get $b))
      - target: simd128
        types: ints16
        implementation: (i8x16.shuffle 8 9 24 25 10 11 26 27 12 13 28 29 14 15 30 31 (local.get $a) (local.get $b))
      - target: simd128
        types: [ints32, f32]
        implementation: (i8x16.shuffle 8 9 10 11 24 25 26 27 12 13 14 15 28 29 30 31 (local.get $a) (local.get $b))
      - target: simd128
        types: [ints64, f64]
        implementation: (i8x16.shuffle 8 9 10 11 12 13 14 15 24 25 26 27 28 29 30 31 (local.get $a) (local.get $b))

  - functor: evenLanes
    definitions:
      - target: simd128
        types: ints8
        implementation: (i8x16.shuffle 0 2 4 6 8 10 12 14 16 18 20 22 24 26 28 30 (local.get $a) (local.get $b))
      - target: simd128
        types: ints16
        implementation: (i8x16.shuffle 0 1 4 5 8 9 12 13 16 17 20 21 24 25 28 29 (local.get $a) (local.get $b))
      - target: simd128
        types: [ints32, f32]
        implementation: (i8x16.shuffle 0 1 2 3 8 9 10 11 16 17 18 19 24 25 26 27 (local.get $a) (local.get $b))
      - target: simd128
        types: [ints64, f64]
        implementation: (i8x16.shuffle 0 1 2 3 4 5 6 7 16 17 18 19 20 21 22 23 (local.get $a) (local.get $b))

  - functor: oddLanes
    definitions:
      - target: simd128
        types: ints8
        implementation: (i8x16.shuffle 1 3 5 7 9 11 13 15 17 19 21 23 25 27 29 31 (local.get $a) (local.get $b))
      - target: simd128
        types: ints16
        implementation: (i8x16.shuffle 2 3 6 7 10 11 14 15 18 19 22 23 26 27 30 31 (local.get $a) (local.get $b))
      - target: simd128
        types: [ints32, f32]
        implementation: (i8x16.shuffle 4 5 6 7 12 13 14 15 20 21 22 23 28 29 30 31 (local.get $a) (local.get $b))
      - target: simd128
        types: [ints64, f64]
        implementation: (i8x16.shuffle 8 9 10 11 12 13 14 15 24 25 26 27 28 29 30 31 (local.get $a) (local.get $b))
