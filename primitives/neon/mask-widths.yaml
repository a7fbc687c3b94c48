family: mask-widths
extensions:
  - functor: widenLowMask
    definitions:
      - target: neon
        implementation: vreinterpretq_{{Wide.m}}_{{m}}(vzip1q_{{m}}(mask, mask))

  - functor: widenHighMask
    definitions:
      - target: neon
        implementation: vreinterpretq_{{Wide.m}}_{{m}}(vzip2q_{{m}}(mask, mask))

  - functor: narrowMasks
    definitions:
      - target: neon
        implementation: vmovn_high_{{m}}(vmovn_{{m}}(low), high)
