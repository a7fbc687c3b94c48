family: shifts
extensions:
  - functor: shiftLeft
    definitions:
      # The one instruction shifts right for a negative count, and does not take counts modulo the width.
      - target: neon
        implementation: |
          {{#fromBits}}vshlq_{{m}}({{#toBits}}v{{/toBits}}, vdupq_n_{{Signed.t}}((int8_t)(n & ({{bits}} - 1)))){{/fromBits}}

  - functor: shiftLeftByLanes
    definitions:
      - target: neon
        implementation: |
          const {{Signed.register}} by = vandq_{{Signed.t}}(({{Signed.register}})counts, vdupq_n_{{Signed.t}}({{bits}} - 1));
          return {{#fromBits}}vshlq_{{m}}({{#toBits}}v{{/toBits}}, by){{/fromBits}};

  - functor: shiftRight
    definitions:
      - target: neon
        implementation: vshlq_{{t}}(v, vdupq_n_{{Signed.t}}((int8_t)-(n & ({{bits}} - 1))))

  - functor: shiftRightByLanes
    definitions:
      - target: neon
        implementation: |
          const {{Signed.register}} by = vandq_{{Signed.t}}(({{Signed.register}})counts, vdupq_n_{{Signed.t}}({{bits}} - 1));
          return vshlq_{{t}}(v, vnegq_{{Signed.t}}(by));

  - functor: rotateLeft
    definitions:
      - target: neon
        implementation: |
          const {{Unsigned.register}} by = vandq_{{m}}(vdupq_n_{{m}}((uint8_t)n), vdupq_n_{{m}}({{bits}} - 1));
          return {{#rotateLeft}}({{Signed.register}})by{{/rotateLeft}};

  - functor: rotateLeftByLanes
    definitions:
      - target: neon
        implementation: |
          const {{Unsigned.register}} by = vandq_{{m}}({{#toBits}}counts{{/toBits}}, vdupq_n_{{m}}({{bits}} - 1));
          return {{#rotateLeft}}({{Signed.register}})by{{/rotateLeft}};

  - functor: rotateRight
    definitions:
      - target: neon
        implementation: |
          const {{Unsigned.register}} by = vandq_{{m}}(vdupq_n_{{m}}((uint8_t)-(uint32_t)n), vdupq_n_{{m}}({{bits}} - 1));
          return {{#rotateLeft}}({{Signed.register}})by{{/rotateLeft}};

  - functor: rotateRightByLanes
    definitions:
      - target: neon
        implementation: |
          const {{Unsigned.register}} negated = vsubq_{{m}}(vdupq_n_{{m}}(0), {{#toBits}}counts{{/toBits}});
          const {{Unsigned.register}} by = vandq_{{m}}(negated, vdupq_n_{{m}}({{bits}} - 1));
          return {{#rotateLeft}}({{Signed.register}})by{{/rotateLeft}};

  - functor: shiftRightRounded
    definitions:
      - target: neon
        implementation: vrshlq_{{t}}(v, vdupq_n_{{Signed.t}}((int8_t)-(n & ({{bits}} - 1))))
