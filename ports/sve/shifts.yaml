family: shifts
extensions:
  - functor: shiftLeft
    definitions:
      - target: sve
        implementation: svlsl_n_{{t}}_x({{all}}, v, {{shiftCount "n"}})

  - functor: shiftLeftByLanes
    definitions:
      - target: sve
        implementation: svlsl_x({{all}}, v, {{shiftCounts "counts"}})

  - functor: shiftRight
    definitions:
      - target: sve
        implementation: |
          {{shiftRight}}_n_{{t}}_x({{all}}, v, {{shiftCount "n"}})

  - functor: shiftRightByLanes
    definitions:
      - target: sve
        implementation: |
          {{shiftRight}}_x({{all}}, v, {{shiftCounts "counts"}})

  - functor: shiftRightRounded
    definitions:
      - target: sve
        requires: sve2
        implementation: svrshl_n_{{t}}_x({{all}}, v, ({{Signed.element}})-(n & {{sub bits 1}}))
