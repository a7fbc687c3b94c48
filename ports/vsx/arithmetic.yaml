family: arithmetic
extensions:
  - functor: add
    definitions:
      - target: vsx
        types: ints
        implementation: |
          {{#fromBits}}{{toBits "a"}} + {{toBits "b"}}{{/fromBits}}
      - target: vsx
        types: floats
        implementation: a + b

  - functor: sub
    definitions:
      - target: vsx
        types: ints
        implementation: |
          {{#fromBits}}{{toBits "a"}} - {{toBits "b"}}{{/fromBits}}
      - target: vsx
        types: floats
        implementation: a - b

  - functor: mul
    definitions:
      - target: vsx
        types: ints
        implementation: |
          {{#fromBits}}{{toBits "a"}} * {{toBits "b"}}{{/fromBits}}
      - target: vsx
        types: floats
        implementation: a * b

  - functor: neg
    definitions:
      - target: vsx
        types: floats
        implementation: "-a"

  - functor: abs
    definitions:
      - target: vsx
        types: floats
        implementation: vec_abs(a)
      - target: vsx
        types: signed
        implementation: vec_max(a, {{#fromBits}}-{{toBits "a"}}{{/fromBits}})

  - functor: mulAdd
    definitions:
      - target: vsx
        types: floats
        implementation: vec_madd(a, b, c)

  - functor: mulSub
    definitions:
      - target: vsx
        types: floats
        implementation: vec_msub(a, b, c)

  - functor: negMulAdd
    definitions:
      # `vec_nmsub` negates last, and so gives a zero the other sign.
      - target: vsx
        types: floats
        implementation: vec_madd(-a, b, c)
