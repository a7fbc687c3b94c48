family: complex
extensions:
  - functor: addSub
    definitions:
      - target: x86
        types: floats
        implementation: "{{mm}}_addsub_{{t}}(a, b)"
      - target: x86
        bits: 512
        types: floats
        implementation: _mm512_mask_sub_{{t}}(_mm512_add_{{t}}(a, b), ({{mask}})0x5555, a, b)
