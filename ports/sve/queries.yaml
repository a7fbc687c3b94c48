family: queries
extensions:
  - functor: all
    definitions:
      - target: sve
        implementation: "!svptest_any({{all}}, svnot_z({{all}}, mask))"

  - functor: any
    definitions:
      - target: sve
        implementation: svptest_any({{all}}, mask)

  - functor: count
    definitions:
      - target: sve
        implementation: (int32_t)svcntp_b{{bits}}({{all}}, mask)

  - functor: first
    definitions:
      - target: sve
        implementation: |
          svptest_any({{all}}, mask) ? (int32_t)svcntp_b{{bits}}({{all}}, svbrkb_z({{all}}, mask)) : -1

  - functor: last
    definitions:
      - target: sve
        implementation: (int32_t)svclastb_n_{{Signed.t}}(mask, -1, svindex_{{Signed.t}}(0, 1))
