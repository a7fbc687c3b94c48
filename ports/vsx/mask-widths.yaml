family: mask-widths
extensions:
  - functor: widenLowMask
    definitions:
      - target: vsx
        implementation: ({{Wide.mask}})vec_mergeh(mask, mask)

  - functor: widenHighMask
    definitions:
      - target: vsx
        implementation: ({{Wide.mask}})vec_mergel(mask, mask)

  - functor: narrowMasks
    definitions:
      - target: vsx
        implementation: vec_pack(low, high)
