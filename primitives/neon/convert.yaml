family: convert
extensions:
  - functor: reinterpret
    definitions:
      - target: neon
        implementation: ({{to.register}})v

  - functor: convert
    definitions:
      - target: neon
        types: [ints32, ints64]
        to: floats
        implementation: &convert vcvtq_{{to.t}}_{{t}}(v)
      # The instruction truncates and saturates, and gives 0 for NaN.
      - target: neon
        types: floats
        to: ints
        implementation: *convert

  - functor: castMask
    definitions:
      - target: neon
        implementation: mask

  - functor: toVector
    definitions:
      - target: neon
        implementation: "{{#fromBits}}mask{{/fromBits}}"
