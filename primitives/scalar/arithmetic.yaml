family: arithmetic
extensions:
  - functor: add
    definitions:
      - target: scalar
        implementation: return {{#wrap}}a + b{{/wrap}};

  - functor: sub
    definitions:
      - target: scalar
        implementation: return {{#wrap}}a - b{{/wrap}};

  - functor: mul
    definitions:
      - target: scalar
        types: [ints8, ints16, ints32]
        implementation: return {{#wrap}}Math.imul(a, b){{/wrap}};
      - target: scalar
        types: [ints64, floats]
        implementation: return {{#wrap}}a * b{{/wrap}};

  - functor: neg
    definitions:
      - target: scalar
        implementation: return {{#wrap}}-a{{/wrap}};

  - functor: abs
    definitions:
      - target: scalar
        types: floats
        implementation: Math.abs(a)
