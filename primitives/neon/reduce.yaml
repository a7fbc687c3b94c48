family: reduce
extensions:
  - functor: reduceAdd
    definitions:
      - target: neon
        types: ints
        implementation: ({{element}})vaddvq_{{m}}({{#toBits}}v{{/toBits}})
      # `vaddvq_f32` would add neighbours first, and round otherwise than the other targets of this width.
      - target: neon
        types: f32
        implementation: vpadds_f32(vadd_f32(vget_low_f32(v), vget_high_f32(v)))
      - target: neon
        types: f64
        implementation: vpaddd_f64(v)

  - functor: reduceMin
    definitions:
      - target: neon
        types: [ints8, ints16, ints32, floats]
        implementation: vminvq_{{t}}(v)

  - functor: reduceMax
    definitions:
      - target: neon
        types: [ints8, ints16, ints32, floats]
        implementation: vmaxvq_{{t}}(v)
