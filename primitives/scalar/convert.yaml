family: convert
extensions:
  - functor: convert
    definitions:
      - target: scalar
        types: ints64
        to: f64
        implementation: Number(v)
      - target: scalar
        types: f64
        to: ints64
        implementation: |
          if (v >= {{to.maxValue}}n) return {{to.maxValue}}n;
          if (v <= {{to.minValue}}n) return {{to.minValue}}n;
          return Number.isNaN(v) ? 0n : BigInt(Math.trunc(v));

  - functor: reinterpret
    definitions:
      - { target: scalar, types: ints8, to: ints8, implementation: &wrap "return {{#to.wrap}}v{{/to.wrap}};" }
      - { target: scalar, types: ints16, to: ints16, implementation: *wrap }
      - { target: scalar, types: ints32, to: ints32, implementation: *wrap }
      - { target: scalar, types: ints64, to: ints64, implementation: *wrap }
      - { target: scalar, types: f32, to: f32, implementation: v }
      - { target: scalar, types: f64, to: f64, implementation: v }
      - target: scalar
        types: f32
        to: ints32
        implementation: &throughMemory |
          sharedBits.{{type}}[0] = v;
          return sharedBits.{{to.type}}[0];
      - { target: scalar, types: ints32, to: f32, implementation: *throughMemory }
      - { target: scalar, types: f64, to: ints64, implementation: *throughMemory }
      - { target: scalar, types: ints64, to: f64, implementation: *throughMemory }
    unsupported:
      - target: scalar
        types: ints8
        to: [ints16, ints32, ints64, floats]
        reason: &widths With one lane each, vectors of different element widths do not have the same number of bits.
      - { target: scalar, types: ints16, to: [ints8, ints32, ints64, floats], reason: *widths }
      - { target: scalar, types: [ints32, f32], to: [ints8, ints16, ints64, f64], reason: *widths }
      - { target: scalar, types: [ints64, f64], to: [ints8, ints16, ints32, f32], reason: *widths }

  - functor: castMask
    definitions:
      - target: scalar
        implementation: mask
