family: rounding
extensions:
  - functor: floor
    definitions:
      - target: rvv
        implementation: |
          {{rounded "RDN"}}

  - functor: ceil
    definitions:
      - target: rvv
        implementation: |
          {{rounded "RUP"}}

  - functor: nearest
    definitions:
      - target: rvv
        implementation: |
          {{rounded "RNE"}}
