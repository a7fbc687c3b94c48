family: shifts
extensions:
  - functor: shiftLeft
    definitions:
      - target: vsx
        implementation: |
          {{#fromBits}}vec_sl({{toBits "v"}}, {{#Unsigned.splat}}n & {{sub bits 1}}{{/Unsigned.splat}}){{/fromBits}}

  - functor: shiftLeftByLanes
    definitions:
      - target: vsx
        implementation: |
          {{#fromBits}}vec_sl({{toBits "v"}}, {{toBits "counts"}} & {{sub bits 1}}){{/fromBits}}

  - functor: shiftRight
    definitions:
      - target: vsx
        implementation: "{{shiftRight}}(v, {{#Unsigned.splat}}n & {{sub bits 1}}{{/Unsigned.splat}})"

  - functor: shiftRightByLanes
    definitions:
      - target: vsx
        implementation: |
          {{shiftRight}}(v, {{toBits "counts"}} & {{sub bits 1}})

  - functor: rotateLeft
    definitions:
      - target: vsx
        implementation: vec_rl(v, {{#Unsigned.splat}}n & {{sub bits 1}}{{/Unsigned.splat}})

  - functor: rotateLeftByLanes
    definitions:
      - target: vsx
        implementation: vec_rl(v, {{toBits "counts"}} & {{sub bits 1}})
