family: extremes
primitives:
  - name: min
    summary: The lesser. For floats it is NaN if either is, and −0 is less than +0.
    types: all
    params: { a: register, b: register }
    returns: register
    atMost: "return V.isSigned ? Math.max(a, b) : Math.min(a, b);"
    reference:
      - { types: ints, lane: "a < b ? a : b" }
      - { types: floats, lane: "Math.min(a, b)" }
    examples:
      - { types: floats, args: [["NaN", 1], [1, "NaN"]], result: ["NaN", "NaN"] }
    portable: |
      if (V.isFloat) return V.or(V.minFast(a, b), V.minFast(b, a));
      return V.select(V.lessThan(a, b), a, b);

  - name: max
    summary: The greater. For floats it is NaN if either is, and −0 is less than +0.
    types: all
    params: { a: register, b: register }
    returns: register
    reference:
      - { types: ints, lane: "a > b ? a : b" }
      - { types: floats, lane: "Math.max(a, b)" }
    examples:
      - { types: floats, args: [[0, "-0"], ["-0", 0]], result: [0, 0] }
    portable: |
      if (V.isFloat) return V.neg(V.min(V.neg(a), V.neg(b)));
      return V.select(V.greaterThan(a, b), a, b);

  - name: minNumber
    summary: The lesser, skipping NaN. It is NaN only if both are.
    types: all
    params: { a: register, b: register }
    returns: register
    reference:
      - { types: ints, lane: "a < b ? a : b" }
      - { types: floats, lane: "Number.isNaN(a) ? b : Number.isNaN(b) ? a : Math.min(a, b)" }
    examples:
      - { types: floats, args: [["NaN", 1], [2, "NaN"]], result: [2, 1] }
    portable: |
      if (!V.isFloat) return V.min(a, b);
      return V.min(V.select(V.isNaN(a), b, a), V.select(V.isNaN(b), a, b));

  - name: maxNumber
    summary: The greater, skipping NaN. It is NaN only if both are.
    types: all
    params: { a: register, b: register }
    returns: register
    reference:
      - { types: ints, lane: "a > b ? a : b" }
      - { types: floats, lane: "Number.isNaN(a) ? b : Number.isNaN(b) ? a : Math.max(a, b)" }
    examples:
      - { types: floats, args: [["NaN", 1], [2, "NaN"]], result: [2, 1] }
    portable: |
      if (!V.isFloat) return V.max(a, b);
      return V.max(V.select(V.isNaN(a), b, a), V.select(V.isNaN(b), a, b));

  - name: minFast
    summary: "`b < a ? b : a`, which gives `a` for a NaN or two zeros. On x86 it is one instruction, and `min` is not."
    types: all
    params: { a: register, b: register }
    returns: register
    reference: "b < a ? b : a"
    examples:
      - { types: floats, args: [["NaN", 1], [2, "NaN"]], result: ["NaN", 1] }
    portable: "return V.isFloat ? V.select(V.lessThan(b, a), b, a) : V.min(a, b);"

  - name: maxFast
    summary: "`a < b ? b : a`, which gives `a` for a NaN or two zeros. On x86 it is one instruction, and `max` is not."
    types: all
    params: { a: register, b: register }
    returns: register
    reference: "a < b ? b : a"
    examples:
      - { types: floats, args: [["NaN", 1], [2, "NaN"]], result: ["NaN", 1] }
    portable: "return V.isFloat ? V.select(V.lessThan(a, b), b, a) : V.max(a, b);"

  - name: clamp
    summary: "`min(max(v, low), high)`. A NaN in any operand gives NaN."
    types: all
    params: { v: register, low: register, high: register }
    returns: register
    reference:
      - { types: ints, lane: "v > high || low > high ? high : v < low ? low : v" }
      - { types: floats, lane: "Math.min(Math.max(v, low), high)" }
    examples:
      - { args: [[1, 9], [2], [7]], result: [2, 7] }
    portable: return V.min(V.max(v, low), high);
