family: arithmetic
primitives:
  - name: add
    summary: The sum. Integers wrap.
    types: all
    params: { a: register, b: register }
    returns: register
    priority: 1
    reference: a + b

  - name: add
    functor: addElement
    summary: Adds one element to each lane.
    types: all
    params: { a: register, b: element }
    returns: register
    reference: a + b
    portable: return V.add(a, V.splat(b));

  - name: sub
    summary: The difference. Integers wrap.
    types: all
    params: { a: register, b: register }
    returns: register
    priority: 1
    reference: a - b

  - name: sub
    functor: subElement
    summary: Subtracts one element from each lane.
    types: all
    params: { a: register, b: element }
    returns: register
    reference: a - b
    portable: return V.sub(a, V.splat(b));

  - name: mul
    summary: The product. Integers wrap.
    types: all
    params: { a: register, b: register }
    returns: register
    priority: 1
    reference: a * b

  - name: mul
    functor: mulElement
    summary: Multiplies each lane by one element.
    types: all
    params: { a: register, b: element }
    returns: register
    reference: a * b
    portable: return V.mul(a, V.splat(b));

  - name: neg
    summary: The negation. Integers wrap.
    types: all
    params: { a: register }
    returns: register
    reference: -a
    portable: "return V.isFloat ? V.xor(a, V.splat(-0)) : V.sub(V.zero(), a);"

  - name: abs
    summary: The magnitude. The least signed integer stays as it is.
    types: all
    params: { a: register }
    returns: register
    reference:
      - { types: ints, lane: "a < 0n ? -a : a" }
      - { types: floats, lane: Math.abs(a) }
    portable: |
      if (V.isFloat) return V.andNot(a, V.splat(-0));
      return V.isSigned ? V.select(V.lessThan(a, V.zero()), V.neg(a), a) : a;

  - name: absDiff
    summary: The distance between `a` and `b`. For signed integers it wraps, and is exact when read as unsigned.
    types: all
    params: { a: register, b: register }
    returns: register
    reference:
      - { types: ints, lane: "a > b ? a - b : b - a" }
      - { types: floats, lane: Math.abs(a - b) }
    examples:
      - { args: [[3, 10], [10, 4]], result: [7, 6] }
    portable: "return V.isFloat ? V.abs(V.sub(a, b)) : V.sub(V.max(a, b), V.min(a, b));"

  - name: sign
    summary: −1 for a negative lane and 1 for a positive one. Zeros and NaN stay as they are.
    types: all
    params: { a: register }
    returns: register
    reference:
      - { types: ints, lane: "a < 0n ? -1 : a > 0n ? 1 : 0" }
      - { types: floats, lane: Math.sign(a) }
    examples:
      - { types: floats, args: [[-2.5, "-0"]], result: [-1, "-0"] }
    portable: |
      const one = V.fromInt(1);
      if (V.isFloat) return V.select(V.greaterThan(V.abs(a), V.zero()), V.copySign(one, a), a);
      return V.isSigned ? V.clamp(a, V.neg(one), one) : V.min(a, one);

  - name: mulAdd
    summary: "`a * b + c`. For floats it may be fused, with one rounding instead of two."
    types: all
    params: { a: register, b: register, c: register }
    returns: register
    reference:
      - { types: [ints, f64], lane: a * b + c }
      - { types: f32, lane: Math.fround(a * b) + c }
    tolerance: fused
    examples:
      - { args: [[2, 3], [4, 5], [1, 2]], result: [9, 17] }
    portable: return V.add(V.mul(a, b), c);

  - name: mulSub
    summary: "`a * b - c`. For floats it may be fused."
    types: all
    params: { a: register, b: register, c: register }
    returns: register
    reference:
      - { types: [ints, f64], lane: a * b - c }
      - { types: f32, lane: Math.fround(a * b) - c }
    tolerance: fused
    portable: return V.sub(V.mul(a, b), c);

  - name: negMulAdd
    summary: "`c - a * b`. For floats it may be fused."
    types: all
    params: { a: register, b: register, c: register }
    returns: register
    reference:
      - { types: [ints, f64], lane: c - a * b }
      - { types: f32, lane: c - Math.fround(a * b) }
    tolerance: fused
    portable: return V.sub(c, V.mul(a, b));
