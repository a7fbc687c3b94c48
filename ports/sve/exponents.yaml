family: exponents
extensions:
  - functor: ldexp
    definitions:
      - target: sve
        implementation: svscale_x({{all}}, x, n)
