family: permute
extensions:
  # Both compilers find the best instructions for a constant shuffle, each with a built-in function of its own.
  - functor: shuffleBytes
    definitions:
      - target: [sse4, avx2, avx512, neon]
        implementation: |
          typedef uint8_t Bytes __attribute__((vector_size(16)));
          const Bytes x = (Bytes){{firstBlock "a"}}, y = (Bytes){{firstBlock "b"}};
          #define LS_SOURCES {{b0}}, {{b1}}, {{b2}}, {{b3}}, {{b4}}, {{b5}}, {{b6}}, {{b7}}, {{b8}}, {{b9}}, {{b10}}, {{b11}}, {{b12}}, {{b13}}, {{b14}}, {{b15}}
          #ifdef __clang__
          const Bytes picked = __builtin_shufflevector(x, y, LS_SOURCES);
          #else
          const Bytes sources = {LS_SOURCES}, picked = __builtin_shuffle(x, y, sources);
          #endif
          #undef LS_SOURCES
          return {{fromFirstBlock "picked"}};
