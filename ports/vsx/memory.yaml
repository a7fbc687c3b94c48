family: memory
extensions:
  - functor: load
    definitions:
      - target: vsx
        implementation: |
          {{register}} v;
          memcpy(&v, array + index, sizeof v);
          return v;

  - functor: maskLoad
    definitions:
      # POWER8 has no masked access.
      - target: vsx
        implementation: |
          {{element}} lanes[{{lanes}}] = {0};
          for (uint32_t rest = {{maskBits "mask"}}; rest; rest &= rest - 1) {
            const int lane = __builtin_ctz(rest);
            lanes[lane] = array[index + lane];
          }
          {{register}} v;
          memcpy(&v, lanes, sizeof v);
          return v;

  - functor: store
    definitions:
      - target: vsx
        implementation: memcpy(array + index, &v, sizeof v);

  - functor: maskStore
    definitions:
      - target: vsx
        implementation: |
          {{element}} lanes[{{lanes}}];
          memcpy(lanes, &v, sizeof v);
          for (uint32_t rest = {{maskBits "mask"}}; rest; rest &= rest - 1) {
            const int lane = __builtin_ctz(rest);
            array[index + lane] = lanes[lane];
          }

  - functor: storeFirst
    definitions:
      - target: vsx
        implementation: |
          if (count > 0) memcpy(array + index, &v, (size_t)(count < {{lanes}} ? count : {{lanes}}) * {{bytes}});
