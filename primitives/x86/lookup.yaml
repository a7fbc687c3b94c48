family: lookup
extensions:
  - functor: shuffleBlocks
    definitions:
      - target: x86
        implementation: "{{mm}}_shuffle_epi8(v, indexes)"

  - functor: shuffleBlocksOrZero
    definitions:
      # The addition sets the top bit of each index from 16 up.
      - target: x86
        implementation: "{{mm}}_shuffle_epi8(v, {{mm}}_adds_epu8(indexes, {{splat 112}}))"
