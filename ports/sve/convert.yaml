family: convert
extensions:
  - functor: convert
    definitions:
      - target: sve
        types: [ints32, ints64]
        to: floats
        implementation: svcvt_{{to.t}}_x({{all}}, v)
      # The instruction truncates and saturates, and gives 0 for NaN.
      - target: sve
        types: floats
        to: ints
        implementation: svcvt_{{to.t}}_x({{all}}, v)

  - functor: reinterpret
    definitions:
      - target: sve
        implementation: svreinterpret_{{to.t}}(v)

  - functor: castMask
    definitions:
      - target: sve
        implementation: mask

  - functor: toVector
    definitions:
      - target: sve
        implementation: "{{#fromBits}}svdup_n_{{m}}_z(mask, UINT{{bits}}_MAX){{/fromBits}}"
