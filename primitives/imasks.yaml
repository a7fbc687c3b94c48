family: imasks
primitives:
  - name: shiftRight
    functor: shiftRightIMask
    summary: Moves each selection `n` lanes down. A count that is negative, or not below the number of lanes, selects none.
    types: all
    params: { mask: imask, n: int }
    returns: imask
    reference:
      body: V.laneIndexes.map((lane) => n >= 0 && mask[lane + n] === true)
    definitions:
      - target: scalar
        implementation: "n === 0 ? mask : 0"
      - target: simd128
        implementation: |
          (select (i32.shr_u (local.get $mask) (local.get $n)) (i32.const 0) (i32.lt_u (local.get $n) (i32.const {{lanes}})))

  - name: leadingZeros
    functor: leadingZerosIMask
    summary: The number of lanes above the highest selected one.
    types: all
    params: { mask: imask }
    returns: int
    reference:
      body: V.lanes - 1 - mask.lastIndexOf(true)
    definitions:
      - target: scalar
        implementation: 1 - (mask & 1)
      - target: simd128
        implementation: (i32.sub (i32.clz (local.get $mask)) (i32.sub (i32.const 32) (i32.const {{lanes}})))
