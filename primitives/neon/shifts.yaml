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
      # The parts are added, since one instruction shifts right by a constant and adds.
      - target: neon
        implementation: |
          const {{Signed.register}} by = vdupq_n_{{Signed.t}}((int8_t)(n & ({{bits}} - 1)));
          const {{Unsigned.register}} wrapped = vshlq_{{m}}({{#toBits}}v{{/toBits}}, vsubq_{{Signed.t}}(by, vdupq_n_{{Signed.t}}({{bits}})));
          return {{#fromBits}}vaddq_{{m}}(vshlq_{{m}}({{#toBits}}v{{/toBits}}, by), wrapped){{/fromBits}};

  - functor: rotateRight
    definitions:
      - target: neon
        implementation: |
          const {{Signed.register}} by = vdupq_n_{{Signed.t}}((int8_t)(-(uint32_t)n & ({{bits}} - 1)));
          const {{Unsigned.register}} wrapped = vshlq_{{m}}({{#toBits}}v{{/toBits}}, vsubq_{{Signed.t}}(by, vdupq_n_{{Signed.t}}({{bits}})));
          return {{#fromBits}}vaddq_{{m}}(vshlq_{{m}}({{#toBits}}v{{/toBits}}, by), wrapped){{/fromBits}};
