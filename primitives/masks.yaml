family: masks
primitives:
  - name: firstN
    summary: Selects the first `n` lanes. `n` is clamped to between 0 and the number of lanes.
    types: all
    params: { n: int }
    returns: mask
    reference:
      body: V.laneIndexes.map((lane) => lane < n)
    portable: return V.lessThan(V.iota(), V.fromInt(Math.max(0, Math.min(n, V.lanes))));
    definitions:
      - target: scalar
        implementation: n > 0

  - name: select
    summary: "`ifTrue` in the selected lanes, and `ifFalse` in the others."
    types: all
    params: { mask: mask, ifTrue: register, ifFalse: register }
    returns: register
    reference: "mask ? ifTrue : ifFalse"
    definitions:
      - target: scalar
        implementation: "mask ? ifTrue : ifFalse"
      - target: simd128
        implementation: (v128.bitselect (local.get $ifTrue) (local.get $ifFalse) (local.get $mask))
      # Every lane of a mask is all ones or all zeros, which is where this instruction has one meaning.
      - target: relaxed
        implementation: ({{maskShape}}.relaxed_laneselect (local.get $ifTrue) (local.get $ifFalse) (local.get $mask))

  - name: zeroUnless
    summary: Keeps the selected lanes, and gives 0 in the others.
    types: all
    params: { mask: mask, v: register }
    returns: register
    reference: "mask ? v : 0"
    portable: return V.select(mask, v, V.zero());
    definitions:
      - target: simd128
        implementation: (v128.and (local.get $v) (local.get $mask))

  - name: toIMask
    summary: A mask as an integer mask.
    types: all
    params: { mask: mask }
    returns: imask
    reference: mask
    definitions:
      - target: scalar
        implementation: "mask ? 1 : 0"
      - target: simd128
        implementation: ({{maskShape}}.bitmask (local.get $mask))

  - name: toMask
    summary: An integer mask as a mask.
    types: all
    params: { mask: imask }
    returns: mask
    reference: mask
    definitions:
      - target: scalar
        implementation: (mask & 1) !== 0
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

  - name: and
    functor: andMasks
    summary: The lanes that both masks select.
    types: all
    params: { a: mask, b: mask }
    returns: mask
    reference: a && b
    definitions:
      - target: scalar
        implementation: a && b
      - target: simd128
        implementation: (v128.and (local.get $a) (local.get $b))

  - name: or
    functor: orMasks
    summary: The lanes that either mask selects.
    types: all
    params: { a: mask, b: mask }
    returns: mask
    reference: a || b
    definitions:
      - target: scalar
        implementation: a || b
      - target: simd128
        implementation: (v128.or (local.get $a) (local.get $b))

  - name: xor
    functor: xorMasks
    summary: The lanes that exactly one of the masks selects.
    types: all
    params: { a: mask, b: mask }
    returns: mask
    reference: a !== b
    definitions:
      - target: scalar
        implementation: a !== b
      - target: simd128
        implementation: (v128.xor (local.get $a) (local.get $b))

  - name: not
    functor: notMask
    summary: The lanes that the mask does not select.
    types: all
    params: { a: mask }
    returns: mask
    reference: "!a"
    definitions:
      - target: scalar
        implementation: "!a"
      - target: simd128
        implementation: (v128.not (local.get $a))

  - name: andNot
    functor: andNotMasks
    summary: The lanes that `a` selects and `b` does not.
    types: all
    params: { a: mask, b: mask }
    returns: mask
    reference: a && !b
    portable: return V.and(a, V.not(b));
    definitions:
      - target: simd128
        implementation: (v128.andnot (local.get $a) (local.get $b))
