family: products
extensions:
  - functor: sumPairs
    definitions:
      - target: sve
        requires: sve2
        implementation: svadalp_x({{Wide.all}}, {{Wide.splat 0}}, v)

  - functor: dot
    definitions:
      - target: sve
        types: i8
        implementation: svdot({{i32.splat 0}}, a, b)

  - functor: dotUnsigned
    definitions:
      - target: sve
        types: u8
        implementation: svdot({{u32.splat 0}}, a, b)

  - functor: dotMixed
    definitions:
      # Both factors must have one sign. `a` is moved by 128 to fit, and what that took off is put back.
      - target: sve
        implementation: |
          const svint8_t top = svdup_n_s8(-128), moved = sveor_x({{all}}, svreinterpret_s8(a), top);
          return svsub_x({{i32.all}}, svdot({{i32.splat 0}}, moved, b), svdot({{i32.splat 0}}, top, b));

  - functor: mulWidenEven
    definitions:
      - target: sve
        requires: sve2
        implementation: svmullb(a, b)

  - functor: mulWidenOdd
    definitions:
      - target: sve
        requires: sve2
        implementation: svmullt(a, b)
