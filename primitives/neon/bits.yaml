family: bits
extensions:
  - functor: shiftRight
    definitions:
      - target: neon
        implementation: vshlq_{{t}}(v, vdupq_n_s{{bits}}((int8_t)-(n & ({{bits}} - 1))))

  - functor: shiftRightIMask
    definitions:
      - target: neon
        implementation: "(uint32_t)n < {{lanes}} ? mask >> n : 0"

  - functor: leadingZerosIMask
    definitions:
      - target: neon
        implementation: "mask ? __builtin_clz(mask) - (32 - {{lanes}}) : {{lanes}}"
