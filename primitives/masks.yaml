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

  - name: select
    summary: "`ifTrue` in the selected lanes, and `ifFalse` in the others."
    types: all
    params: { mask: mask, ifTrue: register, ifFalse: register }
    returns: register
    reference: "mask ? ifTrue : ifFalse"

  - name: zeroUnless
    summary: Keeps the selected lanes, and gives 0 in the others.
    types: all
    params: { mask: mask, v: register }
    returns: register
    reference: "mask ? v : 0"
    portable: return V.select(mask, v, V.zero());

  - name: toIMask
    summary: A mask as an integer mask.
    types: all
    params: { mask: mask }
    returns: imask
    reference: mask

  - name: toMask
    summary: An integer mask as a mask.
    types: all
    params: { mask: imask }
    returns: mask
    reference: mask

  - name: and
    functor: andMasks
    summary: The lanes that both masks select.
    types: all
    params: { a: mask, b: mask }
    returns: mask
    reference: a && b

  - name: or
    functor: orMasks
    summary: The lanes that either mask selects.
    types: all
    params: { a: mask, b: mask }
    returns: mask
    reference: a || b
    portable: return V.not(V.and(V.not(a), V.not(b)));

  - name: xor
    functor: xorMasks
    summary: The lanes that exactly one of the masks selects.
    types: all
    params: { a: mask, b: mask }
    returns: mask
    reference: a !== b
    portable: return V.andNot(V.or(a, b), V.and(a, b));

  - name: not
    functor: notMask
    summary: The lanes that the mask does not select.
    types: all
    params: { a: mask }
    returns: mask
    reference: "!a"

  - name: andNot
    functor: andNotMasks
    summary: The lanes that `a` selects and `b` does not.
    types: all
    params: { a: mask, b: mask }
    returns: mask
    reference: a && !b
    portable: return V.and(a, V.not(b));
