family: widths
extensions:
  - functor: widenLow
    definitions:
      - target: neon
        types: ints
        implementation: vmovl_{{t}}(vget_low_{{t}}(v))
      - target: neon
        types: f32
        implementation: vcvt_f64_f32(vget_low_f32(v))

  - functor: widenHigh
    definitions:
      - target: neon
        types: ints
        implementation: vmovl_high_{{t}}(v)
      - target: neon
        types: f32
        implementation: vcvt_high_f64_f32(v)

  - functor: narrow
    definitions:
      - target: neon
        types: f64
        implementation: vcvt_high_f32_f64(vcvt_f32_f64(low), high)

  - functor: narrowTo
    definitions:
      - target: neon
        types: signed
        to: signed
        implementation: &saturate vqmovn_high_{{t}}(vqmovn_{{t}}(low), high)
      - target: neon
        types: unsigned
        to: unsigned
        implementation: *saturate
      - target: neon
        types: signed
        to: unsigned
        implementation: vqmovun_high_{{t}}(vqmovun_{{t}}(low), high)
      - target: neon
        types: unsigned
        to: signed
        implementation: |
          const {{Narrow.register}} halved = vqmovn_high_{{t}}(vqmovn_{{t}}(low), high);
          return {{#to.fromBits}}vminq_{{to.m}}(halved, vdupq_n_{{to.m}}({{to.maxValue}})){{/to.fromBits}};
