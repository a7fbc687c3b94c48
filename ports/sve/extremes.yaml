family: extremes
extensions:
  - functor: min
    definitions:
      - target: sve
        implementation: svmin_x({{all}}, a, b)

  - functor: max
    definitions:
      - target: sve
        implementation: svmax_x({{all}}, a, b)

  - functor: minNumber
    definitions:
      # The instruction skips only quiet NaNs. A product makes them so, and compilers do not drop this kind.
      - target: sve
        types: floats
        implementation: svminnm_x({{all}}, svmulx_n_{{t}}_x({{all}}, a, 1), svmulx_n_{{t}}_x({{all}}, b, 1))

  - functor: maxNumber
    definitions:
      - target: sve
        types: floats
        implementation: svmaxnm_x({{all}}, svmulx_n_{{t}}_x({{all}}, a, 1), svmulx_n_{{t}}_x({{all}}, b, 1))
