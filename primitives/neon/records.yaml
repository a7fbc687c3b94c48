family: records
extensions:
  - functor: loadField2
    definitions:
      # The compiler merges the loads of the fields into one.
      - target: neon
        implementation: vld2q_{{t}}(array + index).val[{{field}}]

  - functor: loadField3
    definitions:
      - target: neon
        implementation: vld3q_{{t}}(array + index).val[{{field}}]

  - functor: loadField4
    definitions:
      - target: neon
        implementation: vld4q_{{t}}(array + index).val[{{field}}]

  - functor: storeInterleaved2
    definitions:
      - target: neon
        implementation: |
          const {{stem}}x2_t fields = { {a, b} };
          vst2q_{{t}}(array + index, fields);

  - functor: storeInterleaved3
    definitions:
      - target: neon
        implementation: |
          const {{stem}}x3_t fields = { {a, b, c} };
          vst3q_{{t}}(array + index, fields);

  - functor: storeInterleaved4
    definitions:
      - target: neon
        implementation: |
          const {{stem}}x4_t fields = { {a, b, c, d} };
          vst4q_{{t}}(array + index, fields);
