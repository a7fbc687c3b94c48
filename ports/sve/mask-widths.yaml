family: mask-widths
extensions:
  - functor: widenLowMask
    definitions:
      - target: sve
        implementation: svunpklo_b(mask)

  - functor: widenHighMask
    definitions:
      - target: sve
        implementation: svunpkhi_b(mask)

  - functor: narrowMasks
    definitions:
      - target: sve
        implementation: svuzp1_b{{Narrow.bits}}(low, high)
