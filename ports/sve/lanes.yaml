family: lanes
extensions:
  - functor: extract
    definitions:
      - target: sve
        implementation: svlasta({{firstN lane}}, v)

  - functor: insert
    definitions:
      - target: sve
        implementation: svdup_n_{{t}}_m(v, svcmpeq_n_{{m}}({{all}}, {{iota}}, {{lane}}), ({{element}})x)

  - functor: exchangeLanes
    definitions:
      - target: sve
        implementation: svtbl(v, sveor_n_{{m}}_x({{all}}, {{iota}}, {{distance}}))
