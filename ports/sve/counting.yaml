family: counting
extensions:
  - functor: popcount
    definitions:
      - target: sve
        implementation: "{{#fromBits}}svcnt_x({{all}}, v){{/fromBits}}"

  - functor: leadingZeros
    definitions:
      - target: sve
        implementation: "{{#fromBits}}svclz_x({{all}}, v){{/fromBits}}"

  - functor: trailingZeros
    definitions:
      - target: sve
        implementation: "{{#fromBits}}svclz_x({{all}}, svrbit_x({{all}}, v)){{/fromBits}}"
