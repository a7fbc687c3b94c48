family: widths
extensions:
  - functor: widenLow
    definitions:
      - target: vsx
        types: signed
        implementation: vec_unpackh(v)
      - target: vsx
        types: unsigned
        implementation: ({{Wide.register}})vec_mergeh(v, {{splat 0}})
      - target: vsx
        types: f32
        implementation: |
          const {{Wide.register}} wide = {v[0], v[1]};
          return wide;

  - functor: widenHigh
    definitions:
      - target: vsx
        types: signed
        implementation: vec_unpackl(v)
      - target: vsx
        types: unsigned
        implementation: ({{Wide.register}})vec_mergel(v, {{splat 0}})
      - target: vsx
        types: f32
        implementation: |
          const {{Wide.register}} wide = {v[2], v[3]};
          return wide;

  - functor: narrowTo
    definitions:
      - target: vsx
        types: signed
        to: signed
        implementation: vec_packs(low, high)
      - target: vsx
        types: unsigned
        to: unsigned
        implementation: vec_packs(low, high)
      - target: vsx
        types: signed
        to: unsigned
        implementation: vec_packsu(low, high)

  - functor: narrowWrapping
    definitions:
      - target: vsx
        implementation: vec_pack(low, high)
