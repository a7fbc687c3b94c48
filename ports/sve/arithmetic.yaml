family: arithmetic
extensions:
  - functor: add
    definitions:
      - target: sve
        implementation: svadd_x({{all}}, a, b)

  - functor: sub
    definitions:
      - target: sve
        implementation: svsub_x({{all}}, a, b)

  - functor: mul
    definitions:
      - target: sve
        implementation: svmul_x({{all}}, a, b)

  - functor: neg
    definitions:
      - target: sve
        types: [signed, floats]
        implementation: svneg_x({{all}}, a)

  - functor: abs
    definitions:
      - target: sve
        types: [signed, floats]
        implementation: svabs_x({{all}}, a)

  - functor: absDiff
    definitions:
      - target: sve
        implementation: svabd_x({{all}}, a, b)

  - functor: mulAdd
    definitions:
      - target: sve
        implementation: svmla_x({{all}}, c, a, b)

  - functor: mulSub
    definitions:
      - target: sve
        types: floats
        implementation: svnmls_x({{all}}, c, a, b)

  - functor: negMulAdd
    definitions:
      - target: sve
        implementation: svmls_x({{all}}, c, a, b)
