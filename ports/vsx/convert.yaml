family: convert
extensions:
  - functor: convert
    definitions:
      - target: vsx
        types: [ints32, ints64]
        to: floats
        implementation: __builtin_convertvector(v, {{to.register}})
      # The instruction saturates, which a compiler may not take its intrinsic to do. NaN becomes 0 first.
      - target: vsx
        types: floats
        to: ints
        implementation: |
          {{to.register}} whole;
          __asm__("{{to.truncation}} %x0, %x1" : "=wa"(whole) : "wa"(vec_and(v, ({{register}})vec_cmpeq(v, v))));
          return whole;

  - functor: reinterpret
    definitions:
      - target: vsx
        implementation: ({{to.register}})v

  - functor: castMask
    definitions:
      - target: vsx
        implementation: mask

  - functor: toVector
    definitions:
      - target: vsx
        implementation: |
          {{fromBits "mask"}}
