family: integer
extensions:
  - functor: addSat
    definitions:
      - target: scalar
        types: [ints8, ints16, ints32]
        implementation: Math.min(Math.max(a + b, {{minValue}}), {{maxValue}})

  - functor: subSat
    definitions:
      - target: scalar
        types: [ints8, ints16, ints32]
        implementation: Math.min(Math.max(a - b, {{minValue}}), {{maxValue}})

  - functor: mulHigh
    definitions:
      - target: scalar
        types: [ints8, ints16]
        implementation: return {{#wrap}}(a * b) >> {{bits}}{{/wrap}};
      # In two parts, each of which is exact as a number.
      - target: scalar
        types: ints32
        implementation: return {{#wrap}}Math.floor(((a - (a & 0xffff)) / 65536 * b + Math.floor((a & 0xffff) * b / 65536)) / 65536){{/wrap}};
      - target: scalar
        types: ints64
        implementation: (a * b) >> 64n
