family: extremes
extensions:
  - functor: min
    definitions:
      - target: neon
        types: [ints8, ints16, ints32, floats]
        implementation: vminq_{{t}}(a, b)

  - functor: max
    definitions:
      - target: neon
        types: [ints8, ints16, ints32, floats]
        implementation: vmaxq_{{t}}(a, b)

  - functor: minNumber
    definitions:
      # The instruction skips only quiet NaNs. A product makes them so, and compilers do not drop this kind.
      - target: neon
        types: floats
        implementation: |
          const {{register}} one = vdupq_n_{{t}}(1);
          return vminnmq_{{t}}(vmulxq_{{t}}(a, one), vmulxq_{{t}}(b, one));

  - functor: maxNumber
    definitions:
      - target: neon
        types: floats
        implementation: |
          const {{register}} one = vdupq_n_{{t}}(1);
          return vmaxnmq_{{t}}(vmulxq_{{t}}(a, one), vmulxq_{{t}}(b, one));
