family: bits
extensions:
  - functor: and
    definitions:
      - target: x86
        implementation: "{{mm}}_and_{{whole}}(a, b)"

  - functor: or
    definitions:
      - target: x86
        implementation: "{{mm}}_or_{{whole}}(a, b)"

  - functor: xor
    definitions:
      - target: x86
        implementation: "{{mm}}_xor_{{whole}}(a, b)"

  - functor: andNot
    definitions:
      - target: x86
        implementation: "{{mm}}_andnot_{{whole}}(b, a)"
