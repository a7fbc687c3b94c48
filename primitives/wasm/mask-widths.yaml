family: mask-widths
extensions:
  - functor: widenLowMask
    definitions:
      - target: simd128
        implementation: ({{Wide.maskShape}}.extend_low_{{maskShape}}_s (local.get $mask))

  - functor: widenHighMask
    definitions:
      - target: simd128
        implementation: ({{Wide.maskShape}}.extend_high_{{maskShape}}_s (local.get $mask))

  # A lane of a mask is the same in all its bytes, so one instruction serves every width.
  - functor: narrowMasks
    definitions:
      - target: simd128
        implementation: (i8x16.narrow_i16x8_s (local.get $low) (local.get $high))
