family: mask-widths
extensions:
  - functor: widenLowMask
    definitions:
      - target: rvv
        implementation: |
          {{Wide.maskOfBits (maskBits "mask")}}

  - functor: widenHighMask
    definitions:
      - target: rvv
        implementation: |
          {{#Wide.maskOfBits}}{{maskBits "mask"}} >> {{Wide.lanes}}{{/Wide.maskOfBits}}

  - functor: narrowMasks
    definitions:
      - target: rvv
        implementation: |
          {{#Narrow.maskOfBits}}{{maskBits "low"}} | {{maskBits "high"}} << {{lanes}}{{/Narrow.maskOfBits}}
