family: lookup
extensions:
  - functor: shuffleBlocksOrZero
    definitions:
      - target: neon
        implementation: vqtbl1q_u8(v, indexes)
