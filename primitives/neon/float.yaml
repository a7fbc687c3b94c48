family: float
extensions:
  - functor: sqrt
    definitions:
      - target: neon
        implementation: vsqrtq_{{t}}(a)

  - functor: rsqrtApprox
    definitions:
      # An estimate has 8 bits, and one Newton step doubles them. Its square would overflow for a subnormal, so it
      # multiplies `a` first, by the product for which 0 times infinity is 2. `abs` keeps the sign of an infinity.
      - target: neon
        implementation: |
          const {{register}} estimate = vrsqrteq_{{t}}(a);
          return vmulq_{{t}}(estimate, vabsq_{{t}}(vrsqrtsq_{{t}}(vmulxq_{{t}}(a, estimate), estimate)));

  - functor: reciprocalApprox
    definitions:
      # Where the estimate overflows, the step is negative.
      - target: neon
        implementation: |
          const {{register}} estimate = vrecpeq_{{t}}(a);
          return vmulq_{{t}}(estimate, vabsq_{{t}}(vrecpsq_{{t}}(a, estimate)));

  - functor: copySign
    definitions:
      - target: neon
        implementation: vbslq_{{t}}({{#toBits}}vdupq_n_{{t}}(-0.0f){{/toBits}}, b, a)

  - functor: isFinite
    definitions:
      - target: neon
        implementation: vcaltq_{{t}}(a, vdupq_n_{{t}}(__builtin_inff()))

  - functor: isInfinite
    definitions:
      - target: neon
        implementation: vcageq_{{t}}(a, vdupq_n_{{t}}(__builtin_inff()))

  - functor: floor
    definitions:
      - target: neon
        implementation: vrndmq_{{t}}(a)

  - functor: ceil
    definitions:
      - target: neon
        implementation: vrndpq_{{t}}(a)

  - functor: trunc
    definitions:
      - target: neon
        implementation: vrndq_{{t}}(a)

  - functor: nearest
    definitions:
      - target: neon
        implementation: vrndnq_{{t}}(a)
