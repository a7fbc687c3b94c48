family: compare
primitives:
  - name: equal
    summary: The lanes that are equal. NaN equals nothing.
    types: all
    params: { a: register, b: register }
    returns: mask
    reference: a === b

  - name: equal
    functor: maskEqual
    summary: Of the lanes that the mask selects, those that are equal.
    types: all
    params: { mask: mask, a: register, b: register }
    returns: mask
    reference: mask && a === b
    portable: return V.and(mask, V.equal(a, b));

  - name: equal
    functor: imaskEqual
    summary: Of the lanes that an integer mask selects, those that are equal.
    types: all
    params: { mask: imask, a: register, b: register }
    returns: mask
    reference: mask && a === b
    portable: return V.equal(V.toMask(mask), a, b);

  - name: equal
    functor: equalIMasks
    summary: Whether two integer masks select the same lanes.
    types: all
    params: { a: imask, b: imask }
    returns: boolean
    reference:
      body: a.every((selected, lane) => selected === b[lane])
    portable: return V.none(V.xor(a, b));

  - name: notEqual
    summary: The lanes that differ. NaN differs from everything.
    types: all
    params: { a: register, b: register }
    returns: mask
    reference: a !== b
    portable: return V.not(V.equal(a, b));

  - name: notEqual
    functor: maskNotEqual
    summary: Of the lanes that the mask selects, those that differ.
    types: all
    params: { mask: mask, a: register, b: register }
    returns: mask
    reference: mask && a !== b
    portable: return V.and(mask, V.notEqual(a, b));

  - name: notEqual
    functor: imaskNotEqual
    summary: Of the lanes that an integer mask selects, those that differ.
    types: all
    params: { mask: imask, a: register, b: register }
    returns: mask
    reference: mask && a !== b
    portable: return V.notEqual(V.toMask(mask), a, b);

  - name: lessThan
    summary: The lanes where `a < b`.
    types: all
    params: { a: register, b: register }
    returns: mask
    reference: a < b

  - name: lessEqual
    summary: The lanes where `a <= b`.
    types: all
    params: { a: register, b: register }
    returns: mask
    reference: a <= b
    portable: return V.or(V.lessThan(a, b), V.equal(a, b));

  - name: greaterThan
    summary: The lanes where `a > b`.
    types: all
    params: { a: register, b: register }
    returns: mask
    reference: a > b
    portable: return V.lessThan(b, a);

  - name: greaterEqual
    summary: The lanes where `a >= b`.
    types: all
    params: { a: register, b: register }
    returns: mask
    reference: a >= b
    portable: return V.lessEqual(b, a);

  - name: between
    summary: The lanes where `low <= v` and `v <= high`.
    types: all
    params: { v: register, low: register, high: register }
    returns: mask
    reference: low <= v && v <= high
    examples:
      - { args: [[2, 8], [2], [7]], result: [true, false] }
    portable: return V.and(V.lessEqual(low, v), V.lessEqual(v, high));

  - name: countEqual
    summary: The number of lanes that are equal.
    types: all
    params: { a: register, b: register }
    returns: int
    reference:
      body: a.filter((x, lane) => x === b[lane]).length
    priority: 1
    portable: return V.count(V.equal(a, b));

  - name: countEqual
    functor: countEqualElement
    summary: The number of lanes that equal one element.
    types: all
    params: { a: register, b: element }
    returns: int
    reference:
      body: a.filter((x) => x === b).length
    examples:
      - { types: [ints32, f32], bits: 128, args: [[5, 1, 5, 5], 5], result: 3 }
    portable: return V.countEqual(a, V.splat(b));

  - name: anyNonZero
    summary: Whether any lane differs from 0. NaN does, and −0 does not.
    types: all
    params: { v: register }
    returns: boolean
    reference:
      body: v.some((x) => Number(x) !== 0)
    portable: return V.any(V.notEqual(v, V.zero()));
