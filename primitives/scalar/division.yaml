family: division
extensions:
  - functor: div
    definitions:
      - target: scalar
        types: floats
        implementation: return {{#wrap}}a / b{{/wrap}};
