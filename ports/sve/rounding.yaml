family: rounding
extensions:
  - functor: floor
    definitions:
      - target: sve
        implementation: svrintm_x({{all}}, a)

  - functor: ceil
    definitions:
      - target: sve
        implementation: svrintp_x({{all}}, a)

  - functor: trunc
    definitions:
      - target: sve
        implementation: svrintz_x({{all}}, a)

  - functor: nearest
    definitions:
      - target: sve
        implementation: svrintn_x({{all}}, a)
