family: compare
extensions:
  - functor: equal
    definitions:
      - target: sve
        implementation: svcmpeq({{all}}, a, b)

  - functor: maskEqual
    definitions:
      - target: sve
        implementation: svcmpeq(mask, a, b)

  - functor: notEqual
    definitions:
      - target: sve
        implementation: svcmpne({{all}}, a, b)

  - functor: maskNotEqual
    definitions:
      - target: sve
        implementation: svcmpne(mask, a, b)

  - functor: lessThan
    definitions:
      - target: sve
        implementation: svcmplt({{all}}, a, b)

  - functor: lessEqual
    definitions:
      - target: sve
        implementation: svcmple({{all}}, a, b)
