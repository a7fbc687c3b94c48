family: bits
extensions:
  - functor: shiftRight
    definitions:
      - target: neon
        implementation: vshlq_{{t}}(v, vdupq_n_s{{bits}}((int8_t)-(n & ({{bits}} - 1))))
