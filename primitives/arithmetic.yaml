family: arithmetic
primitives:
  - name: add
    summary: The sum. Integers wrap.
    types: all
    params: { a: register, b: register }
    returns: register
    priority: 1
    reference: a + b
    definitions:
      - target: scalar
        implementation: return {{#wrap}}a + b{{/wrap}};
      - target: simd128
        implementation: ({{shape}}.add (local.get $a) (local.get $b))

  - name: add
    functor: maskAdd
    summary: Adds the lanes that the mask selects; the others keep `a`.
    types: all
    params: { mask: mask, a: register, b: register }
    returns: register
    reference: "mask ? a + b : a"
    portable: return V.select(mask, V.add(a, b), a);

  - name: add
    functor: imaskAdd
    summary: Adds the lanes that an integer mask selects; the others keep `a`.
    types: all
    params: { mask: imask, a: register, b: register }
    returns: register
    reference: "mask ? a + b : a"
    portable: return V.add(V.toMask(mask), a, b);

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
    definitions:
      - target: scalar
        implementation: return {{#wrap}}a - b{{/wrap}};
      - target: simd128
        implementation: ({{shape}}.sub (local.get $a) (local.get $b))

  - name: sub
    functor: maskSub
    summary: Subtracts the lanes that the mask selects; the others keep `a`.
    types: all
    params: { mask: mask, a: register, b: register }
    returns: register
    reference: "mask ? a - b : a"
    portable: return V.select(mask, V.sub(a, b), a);

  - name: sub
    functor: imaskSub
    summary: Subtracts the lanes that an integer mask selects; the others keep `a`.
    types: all
    params: { mask: imask, a: register, b: register }
    returns: register
    reference: "mask ? a - b : a"
    portable: return V.sub(V.toMask(mask), a, b);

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
    definitions:
      - target: scalar
        types: [ints8, ints16, ints32]
        implementation: return {{#wrap}}Math.imul(a, b){{/wrap}};
      - target: scalar
        types: [ints64, floats]
        implementation: return {{#wrap}}a * b{{/wrap}};
      # There is no 8-bit multiply: even and odd bytes are multiplied as 16-bit lanes.
      - target: simd128
        types: ints8
        implementation: |
          (v128.bitselect
            (i16x8.mul (local.get $a) (local.get $b))
            (i16x8.mul (i16x8.shr_u (local.get $a) (i32.const 8)) (v128.and (local.get $b) (i16x8.splat (i32.const 0xff00))))
            (i16x8.splat (i32.const 0xff)))
      - target: simd128
        types: [ints16, ints32, ints64, floats]
        implementation: ({{shape}}.mul (local.get $a) (local.get $b))

  - name: mul
    functor: maskMul
    summary: Multiplies the lanes that the mask selects; the others keep `a`.
    types: all
    params: { mask: mask, a: register, b: register }
    returns: register
    reference: "mask ? a * b : a"
    portable: return V.select(mask, V.mul(a, b), a);

  - name: mul
    functor: imaskMul
    summary: Multiplies the lanes that an integer mask selects; the others keep `a`.
    types: all
    params: { mask: imask, a: register, b: register }
    returns: register
    reference: "mask ? a * b : a"
    portable: return V.mul(V.toMask(mask), a, b);

  - name: mul
    functor: mulElement
    summary: Multiplies each lane by one element.
    types: all
    params: { a: register, b: element }
    returns: register
    reference: a * b
    portable: return V.mul(a, V.splat(b));

  - name: div
    summary: The quotient. For integers it truncates, and is 0 for a zero divisor.
    types: all
    params: { a: register, b: register }
    returns: register
    priority: 1
    reference:
      - { types: ints, lane: "b === 0n ? 0n : a / b" }
      - { types: floats, lane: a / b }
    portable: |
      let quotient = V.zero();
      for (const lane of V.laneIndexes) {
        const divisor = V.extract(b, lane);
        if (divisor) quotient = V.insert(quotient, lane, V.extract(a, lane) / divisor);
      }
      return quotient;
    definitions:
      - target: scalar
        types: floats
        implementation: return {{#wrap}}a / b{{/wrap}};
      - target: simd128
        types: floats
        implementation: ({{shape}}.div (local.get $a) (local.get $b))

  - name: div
    functor: maskDiv
    summary: Divides the lanes that the mask selects; the others keep `a`.
    types: all
    params: { mask: mask, a: register, b: register }
    returns: register
    reference:
      - { types: ints, lane: "mask ? (b === 0n ? 0n : a / b) : a" }
      - { types: floats, lane: "mask ? a / b : a" }
    portable: return V.select(mask, V.div(a, b), a);

  - name: div
    functor: imaskDiv
    summary: Divides the lanes that an integer mask selects; the others keep `a`.
    types: all
    params: { mask: imask, a: register, b: register }
    returns: register
    reference:
      - { types: ints, lane: "mask ? (b === 0n ? 0n : a / b) : a" }
      - { types: floats, lane: "mask ? a / b : a" }
    portable: return V.div(V.toMask(mask), a, b);

  - name: div
    functor: divElement
    summary: Divides each lane by one element.
    types: all
    params: { a: register, b: element }
    returns: register
    reference:
      - { types: ints, lane: "b === 0n ? 0n : a / b" }
      - { types: floats, lane: "a / b" }
    portable: return V.div(a, V.splat(b));

  - name: neg
    summary: The negation. Integers wrap.
    types: all
    params: { a: register }
    returns: register
    reference: -a
    definitions:
      - target: scalar
        implementation: return {{#wrap}}-a{{/wrap}};
      - target: simd128
        implementation: ({{shape}}.neg (local.get $a))

  - name: abs
    summary: The magnitude. The least signed integer stays as it is.
    types: all
    params: { a: register }
    returns: register
    reference:
      - { types: ints, lane: "a < 0n ? -a : a" }
      - { types: floats, lane: Math.abs(a) }
    portable: "return V.isSigned ? V.select(V.lessThan(a, V.zero()), V.neg(a), a) : a;"
    definitions:
      - target: scalar
        types: floats
        implementation: Math.abs(a)
      - target: simd128
        types: [signed, floats]
        implementation: ({{shape}}.abs (local.get $a))

  - name: min
    summary: The lesser. For floats it is NaN if either is, and −0 is less than +0.
    types: all
    params: { a: register, b: register }
    returns: register
    reference:
      - { types: ints, lane: "a < b ? a : b" }
      - { types: floats, lane: "Math.min(a, b)" }
    portable: return V.select(V.lessThan(a, b), a, b);
    definitions:
      - target: scalar
        types: floats
        implementation: Math.min(a, b)
      - target: simd128
        types: [ints8, ints16, ints32, floats]
        implementation: ({{shape}}.min{{sign}} (local.get $a) (local.get $b))

  - name: max
    summary: The greater. For floats it is NaN if either is, and −0 is less than +0.
    types: all
    params: { a: register, b: register }
    returns: register
    reference:
      - { types: ints, lane: "a > b ? a : b" }
      - { types: floats, lane: "Math.max(a, b)" }
    portable: return V.select(V.greaterThan(a, b), a, b);
    definitions:
      - target: scalar
        types: floats
        implementation: Math.max(a, b)
      - target: simd128
        types: [ints8, ints16, ints32, floats]
        implementation: ({{shape}}.max{{sign}} (local.get $a) (local.get $b))

  - name: mulAdd
    summary: "`a * b + c`. For floats it may be fused, with one rounding instead of two."
    types: all
    params: { a: register, b: register, c: register }
    returns: register
    reference:
      - { types: [ints, f64], lane: a * b + c }
      - { types: f32, lane: Math.fround(a * b) + c }
    portable: return V.add(V.mul(a, b), c);
    definitions:
      - target: relaxed
        types: floats
        implementation: ({{shape}}.relaxed_madd (local.get $a) (local.get $b) (local.get $c))
