family: compare
extensions:
  - functor: equal
    definitions:
      - target: neon
        implementation: vceqq_{{t}}(a, b)

  - functor: notEqual
    definitions:
      - target: neon
        implementation: ~vceqq_{{t}}(a, b)

  - functor: lessThan
    definitions:
      - target: neon
        implementation: vcltq_{{t}}(a, b)

  - functor: lessEqual
    definitions:
      - target: neon
        implementation: vcleq_{{t}}(a, b)
