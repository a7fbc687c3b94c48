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
    portable: return V.toIMask(V.notEqual(V.slideDown(V.zeroUnless(mask, V.fromInt(1)), n), V.zero()));

  - name: leadingZeros
    functor: leadingZerosIMask
    summary: The number of lanes above the highest selected one.
    types: all
    params: { mask: imask }
    returns: int
    reference:
      body: V.lanes - 1 - mask.lastIndexOf(true)
    portable: return V.trailingZeros(V.toIMask(V.notEqual(V.reverse(V.zeroUnless(mask, V.fromInt(1))), V.zero())));

  - name: shiftLeft
    functor: shiftLeftIMask
    summary: Moves each selection `n` lanes up. A count that is negative, or not below the number of lanes, selects none.
    types: all
    params: { mask: imask, n: int }
    returns: imask
    reference:
      body: V.laneIndexes.map((lane) => n >= 0 && mask[lane - n] === true)
    portable: return V.toIMask(V.notEqual(V.slideUp(V.zeroUnless(mask, V.fromInt(1)), n), V.zero()));

  - name: trailingZeros
    functor: trailingZerosIMask
    summary: The number of lanes below the lowest selected one.
    types: all
    params: { mask: imask }
    returns: int
    reference:
      body: "[...mask, true].indexOf(true)"
    portable: "return V.any(mask) ? V.first(V.toMask(mask)) : V.lanes;"

  - name: and
    functor: andIMasks
    summary: The lanes that both integer masks select.
    types: all
    params: { a: imask, b: imask }
    returns: imask
    reference: a && b
    portable: return V.toIMask(V.and(V.toMask(a), V.toMask(b)));

  - name: or
    functor: orIMasks
    summary: The lanes that either integer mask selects.
    types: all
    params: { a: imask, b: imask }
    returns: imask
    reference: a || b
    portable: return V.toIMask(V.or(V.toMask(a), V.toMask(b)));

  - name: xor
    functor: xorIMasks
    summary: The lanes that exactly one of the integer masks selects.
    types: all
    params: { a: imask, b: imask }
    returns: imask
    reference: a !== b
    portable: return V.toIMask(V.xor(V.toMask(a), V.toMask(b)));

  - name: andNot
    functor: andNotIMasks
    summary: The lanes that the integer mask `a` selects and `b` does not.
    types: all
    params: { a: imask, b: imask }
    returns: imask
    reference: a && !b
    portable: return V.and(a, V.not(b));

  - name: not
    functor: notIMask
    summary: The lanes that an integer mask does not select.
    types: all
    params: { a: imask }
    returns: imask
    reference: "!a"
    portable: return V.toIMask(V.not(V.toMask(a)));

  - name: select
    functor: imaskSelect
    summary: "`ifTrue` in the lanes that an integer mask selects, and `ifFalse` in the others."
    types: all
    params: { mask: imask, ifTrue: register, ifFalse: register }
    returns: register
    reference: "mask ? ifTrue : ifFalse"
    portable: return V.select(V.toMask(mask), ifTrue, ifFalse);

  - name: zeroUnless
    functor: imaskZeroUnless
    summary: Keeps the lanes that an integer mask selects, and gives 0 in the others.
    types: all
    params: { mask: imask, v: register }
    returns: register
    reference: "mask ? v : 0"
    portable: return V.zeroUnless(V.toMask(mask), v);

  - name: toVector
    functor: imaskToVector
    summary: Every bit set in the lanes that an integer mask selects, and none in the others.
    types: all
    params: { mask: imask }
    returns: register
    reference: "mask ? fromBits(V, -1n) : 0"
    portable: return V.toVector(V.toMask(mask));

  - name: castMask
    functor: castIMask
    summary: The same choice of lanes, as an integer mask of another type of the same width.
    types: all
    params: { mask: imask, to: { role: type, width: same } }
    returns: { role: imask, of: to }
    reference: mask
    portable: return to.toIMask(V.castMask(V.toMask(mask), to));

  - name: prefixXor
    functor: prefixXorIMask
    summary: The lanes up to which, with themselves, an integer mask selects an odd number.
    types: all
    params: { mask: imask }
    returns: imask
    reference: &prefixXor
      body: mask.map((_, lane) => mask.slice(0, lane + 1).filter(Boolean).length % 2 === 1)
    portable: |
      let odd = mask;
      for (const step of [1, 2, 4, 8, 16, 32, 64]) if (step < V.lanes) odd = V.xor(odd, V.shiftLeft(odd, step));
      return odd;

  - name: prefixXor
    summary: The lanes up to which, with themselves, the mask selects an odd number. Of quotes, it gives what they enclose.
    types: all
    params: { mask: mask }
    returns: mask
    reference: *prefixXor
    examples:
      - { types: [ints32, f32], bits: 128, args: [[true, false, true, false]], result: [true, true, false, false] }
    portable: return V.toMask(V.prefixXorIMask(V.toIMask(mask)));

  - name: clearFirst
    summary: An integer mask without its lowest selected lane.
    types: all
    params: { mask: imask }
    returns: imask
    reference:
      body: mask.map((selected, lane) => selected && lane !== mask.indexOf(true))
    portable: return V.insertBit(mask, V.trailingZeros(mask), false);
