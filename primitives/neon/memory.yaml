family: memory
extensions:
  - functor: load
    definitions:
      - target: neon
        implementation: vld1q_{{t}}(array + index)

  - functor: maskLoad
    definitions:
      # Unlike WebAssembly, C may not read even one byte outside an array.
      - target: neon
        implementation: |
          {{element}} lanes[{{lanes}}] = {0};
          for (uint32_t rest = {{#maskBits}}mask{{/maskBits}}; rest; rest &= rest - 1) {
            const int lane = __builtin_ctz(rest);
            lanes[lane] = array[index + lane];
          }
          return vld1q_{{t}}(lanes);

  - functor: store
    definitions:
      - target: neon
        implementation: vst1q_{{t}}(array + index, v);

  - functor: maskStore
    definitions:
      - target: neon
        implementation: |
          {{element}} lanes[{{lanes}}];
          memcpy(lanes, &v, sizeof v);
          for (uint32_t rest = {{#maskBits}}mask{{/maskBits}}; rest; rest &= rest - 1) {
            const int lane = __builtin_ctz(rest);
            array[index + lane] = lanes[lane];
          }
