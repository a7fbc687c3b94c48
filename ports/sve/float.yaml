family: float
extensions:
  - functor: sqrt
    definitions:
      - target: sve
        implementation: svsqrt_x({{all}}, a)

  - functor: rsqrtApprox
    definitions:
      # One Newton step, in the order that primitives/neon/float.yaml explains.
      - target: sve
        implementation: |
          const {{register}} estimate = svrsqrte(a);
          return svmul_x({{all}}, estimate, svabs_x({{all}}, svrsqrts(svmulx_x({{all}}, a, estimate), estimate)));

  - functor: reciprocalApprox
    definitions:
      - target: sve
        implementation: |
          const {{register}} estimate = svrecpe(a);
          return svmul_x({{all}}, estimate, svabs_x({{all}}, svrecps(a, estimate)));

  - functor: isNaN
    definitions:
      - target: sve
        implementation: svcmpuo({{all}}, a, a)

  - functor: isFinite
    definitions:
      - target: sve
        implementation: svaclt_n_{{t}}({{all}}, a, __builtin_inff())

  - functor: isInfinite
    definitions:
      - target: sve
        implementation: svacge_n_{{t}}({{all}}, a, __builtin_inff())
