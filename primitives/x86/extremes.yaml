family: extremes
extensions:
  - functor: min
    definitions:
      - target: x86
        types: [ints8, ints16, ints32]
        implementation: "{{mm}}_min_{{signedT}}(a, b)"
      - target: avx512
        types: ints64
        implementation: _mm512_min_{{signedT}}(a, b)
      # The instruction gives its second operand for a NaN or two zeros. Both orders together keep a NaN, and a sign.
      - target: x86
        types: floats
        implementation: "{{mm}}_or_{{t}}({{mm}}_min_{{t}}(a, b), {{mm}}_min_{{t}}(b, a))"

  - functor: max
    definitions:
      - target: x86
        types: [ints8, ints16, ints32]
        implementation: "{{mm}}_max_{{signedT}}(a, b)"
      - target: avx512
        types: ints64
        implementation: _mm512_max_{{signedT}}(a, b)
      # As for `min`, but where the two orders differ in sign the result is positive.
      - target: x86
        types: floats
        implementation: |
          const {{register}} first = {{mm}}_max_{{t}}(a, b), second = {{mm}}_max_{{t}}(b, a);
          const {{register}} disputed = {{mm}}_and_{{t}}({{mm}}_xor_{{t}}(first, second), {{mm}}_set1_{{t}}(-0.0));
          return {{mm}}_xor_{{t}}({{mm}}_or_{{t}}(first, second), disputed);

  - functor: minFast
    definitions:
      - target: x86
        types: floats
        implementation: "{{mm}}_min_{{t}}(b, a)"

  - functor: maxFast
    definitions:
      - target: x86
        types: floats
        implementation: "{{mm}}_max_{{t}}(b, a)"
