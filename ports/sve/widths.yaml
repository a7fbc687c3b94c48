family: widths
extensions:
  - functor: widenLow
    definitions:
      - target: sve
        types: ints
        implementation: svunpklo(v)
      - target: sve
        types: f32
        implementation: svcvt_f64_x({{Wide.all}}, svzip1(v, v))

  - functor: widenHigh
    definitions:
      - target: sve
        types: ints
        implementation: svunpkhi(v)
      - target: sve
        types: f32
        implementation: svcvt_f64_x({{Wide.all}}, svzip2(v, v))

  - functor: narrow
    definitions:
      - target: sve
        types: f64
        implementation: svuzp1(svcvt_f32_x({{all}}, low), svcvt_f32_x({{all}}, high))

  - functor: narrowTo
    definitions:
      - target: sve
        types: signed
        to: signed
        requires: sve2
        implementation: svuzp1(svqxtnb(low), svqxtnb(high))
      - target: sve
        types: unsigned
        to: unsigned
        requires: sve2
        implementation: svuzp1(svqxtnb(low), svqxtnb(high))
      - target: sve
        types: signed
        to: unsigned
        requires: sve2
        implementation: svuzp1(svqxtunb(low), svqxtunb(high))
