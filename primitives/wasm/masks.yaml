family: masks
extensions:
  - functor: select
    definitions:
      - target: simd128
        implementation: (v128.bitselect (local.get $ifTrue) (local.get $ifFalse) (local.get $mask))
      # Every lane of a mask is all ones or all zeros, which is where this instruction has one meaning.
      - target: relaxed
        implementation: ({{maskShape}}.relaxed_laneselect (local.get $ifTrue) (local.get $ifFalse) (local.get $mask))

  - functor: zeroUnless
    definitions:
      - target: simd128
        implementation: (v128.and (local.get $v) (local.get $mask))

  - functor: toIMask
    definitions:
      - target: simd128
        implementation: ({{maskShape}}.bitmask (local.get $mask))

  - functor: toMask
    definitions:
      - target: simd128
        types: ints8
        implementation: |
          (i8x16.ne
            (v128.and
              (i8x16.swizzle (i16x8.splat (local.get $mask)) (v128.const i8x16 0 0 0 0 0 0 0 0 1 1 1 1 1 1 1 1))
              (v128.const i8x16 1 2 4 8 16 32 64 128 1 2 4 8 16 32 64 128))
            (v128.const i64x2 0 0))
      - target: simd128
        types: [ints16, ints32, ints64, floats]
        implementation: |
          (i16x8.eq (v128.and (i16x8.splat (local.get $mask)) {{laneBits}}) {{laneBits}})

  - functor: andMasks
    definitions:
      - target: simd128
        implementation: (v128.and (local.get $a) (local.get $b))

  - functor: orMasks
    definitions:
      - target: simd128
        implementation: (v128.or (local.get $a) (local.get $b))

  - functor: xorMasks
    definitions:
      - target: simd128
        implementation: (v128.xor (local.get $a) (local.get $b))

  - functor: notMask
    definitions:
      - target: simd128
        implementation: (v128.not (local.get $a))

  - functor: andNotMasks
    definitions:
      - target: simd128
        implementation: (v128.andnot (local.get $a) (local.get $b))
