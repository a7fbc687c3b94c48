family: masked
primitives:
  - name: add
    functor: maskAdd
    summary: Adds the lanes that the mask selects; the others keep `a`.
    types: all
    priority: 1
    params: { mask: mask, a: register, b: register }
    returns: register
    reference: "mask ? a + b : a"
    portable: return V.select(mask, V.add(a, b), a);

  - name: add
    functor: imaskAdd
    summary: Adds the lanes that an integer mask selects; the others keep `a`.
    types: all
    priority: 1
    params: { mask: imask, a: register, b: register }
    returns: register
    reference: "mask ? a + b : a"
    portable: return V.add(V.toMask(mask), a, b);

  - name: sub
    functor: maskSub
    summary: Subtracts the lanes that the mask selects; the others keep `a`.
    types: all
    priority: 1
    params: { mask: mask, a: register, b: register }
    returns: register
    reference: "mask ? a - b : a"
    portable: return V.select(mask, V.sub(a, b), a);

  - name: sub
    functor: imaskSub
    summary: Subtracts the lanes that an integer mask selects; the others keep `a`.
    types: all
    priority: 1
    params: { mask: imask, a: register, b: register }
    returns: register
    reference: "mask ? a - b : a"
    portable: return V.sub(V.toMask(mask), a, b);

  - name: mul
    functor: maskMul
    summary: Multiplies the lanes that the mask selects; the others keep `a`.
    types: all
    priority: 1
    params: { mask: mask, a: register, b: register }
    returns: register
    reference: "mask ? a * b : a"
    portable: return V.select(mask, V.mul(a, b), a);

  - name: mul
    functor: imaskMul
    summary: Multiplies the lanes that an integer mask selects; the others keep `a`.
    types: all
    priority: 1
    params: { mask: imask, a: register, b: register }
    returns: register
    reference: "mask ? a * b : a"
    portable: return V.mul(V.toMask(mask), a, b);

  - name: div
    functor: maskDiv
    summary: Divides the lanes that the mask selects; the others keep `a`.
    types: all
    priority: 1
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
    priority: 1
    params: { mask: imask, a: register, b: register }
    returns: register
    reference:
      - { types: ints, lane: "mask ? (b === 0n ? 0n : a / b) : a" }
      - { types: floats, lane: "mask ? a / b : a" }
    portable: return V.div(V.toMask(mask), a, b);

  - name: add
    functor: maskAddElement
    summary: Adds one element to the lanes that the mask selects; the others keep `a`.
    types: all
    params: { mask: mask, a: register, b: element }
    returns: register
    reference: "mask ? a + b : a"
    portable: return V.add(mask, a, V.splat(b));

  - name: add
    functor: imaskAddElement
    summary: Adds one element to the lanes that an integer mask selects; the others keep `a`.
    types: all
    params: { mask: imask, a: register, b: element }
    returns: register
    reference: "mask ? a + b : a"
    portable: return V.add(mask, a, V.splat(b));

  - name: sub
    functor: maskSubElement
    summary: Subtracts one element from the lanes that the mask selects; the others keep `a`.
    types: all
    params: { mask: mask, a: register, b: element }
    returns: register
    reference: "mask ? a - b : a"
    portable: return V.sub(mask, a, V.splat(b));

  - name: sub
    functor: imaskSubElement
    summary: Subtracts one element from the lanes that an integer mask selects; the others keep `a`.
    types: all
    params: { mask: imask, a: register, b: element }
    returns: register
    reference: "mask ? a - b : a"
    portable: return V.sub(mask, a, V.splat(b));

  - name: mul
    functor: maskMulElement
    summary: Multiplies by one element the lanes that the mask selects; the others keep `a`.
    types: all
    params: { mask: mask, a: register, b: element }
    returns: register
    reference: "mask ? a * b : a"
    portable: return V.mul(mask, a, V.splat(b));

  - name: mul
    functor: imaskMulElement
    summary: Multiplies by one element the lanes that an integer mask selects; the others keep `a`.
    types: all
    params: { mask: imask, a: register, b: element }
    returns: register
    reference: "mask ? a * b : a"
    portable: return V.mul(mask, a, V.splat(b));

  - name: div
    functor: maskDivElement
    summary: Divides by one element the lanes that the mask selects; the others keep `a`.
    types: all
    params: { mask: mask, a: register, b: element }
    returns: register
    reference:
      - { types: ints, lane: "mask ? (b === 0n ? 0n : a / b) : a" }
      - { types: floats, lane: "mask ? a / b : a" }
    portable: return V.div(mask, a, V.splat(b));

  - name: div
    functor: imaskDivElement
    summary: Divides by one element the lanes that an integer mask selects; the others keep `a`.
    types: all
    params: { mask: imask, a: register, b: element }
    returns: register
    reference:
      - { types: ints, lane: "mask ? (b === 0n ? 0n : a / b) : a" }
      - { types: floats, lane: "mask ? a / b : a" }
    portable: return V.div(mask, a, V.splat(b));
