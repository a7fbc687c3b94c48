family: compare
extensions:
  - functor: equal
    definitions:
      - target: vsx
        implementation: |
          {{toMask "vec_cmpeq(a, b)"}}

  - functor: lessThan
    definitions:
      - target: vsx
        implementation: |
          {{toMask "vec_cmplt(a, b)"}}

  - functor: lessEqual
    definitions:
      - target: vsx
        implementation: |
          {{toMask "vec_cmple(a, b)"}}
