family: interleave
extensions:
  - functor: interleaveLow
    definitions:
      - target: neon
        implementation: vzip1q_{{t}}(a, b)

  - functor: interleaveHigh
    definitions:
      - target: neon
        implementation: vzip2q_{{t}}(a, b)

  - functor: evenLanes
    definitions:
      - target: neon
        implementation: vuzp1q_{{t}}(a, b)

  - functor: oddLanes
    definitions:
      - target: neon
        implementation: vuzp2q_{{t}}(a, b)
