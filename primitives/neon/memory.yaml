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
        types: [ints32, ints64, floats]
        implementation: |
          const uint64_t selected = {{#maskNibbles}}mask{{/maskNibbles}};
          {{register}} lanes = vdupq_n_{{t}}(0);
          {{#each laneIndexes}}
          if (selected >> {{this}} * (64 / {{lanes}}) & 1) lanes[{{this}}] = array[index + {{this}}];
          {{/each}}
          return lanes;
      # Most masks select the first lanes, at the end of an array.
      - target: neon
        types: [ints8, ints16]
        implementation: |
          const uint64_t selected = {{#maskNibbles}}mask{{/maskNibbles}};
          if (selected != 0 && (selected & (selected + 1)) == 0) {
            const int size = (64 - __builtin_clzll(selected)) / 4;
            return {{#fromBytes}}loadFirstBytes((const uint8_t *)(array + index), size){{/fromBytes}};
          }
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
        types: [ints32, ints64, floats]
        implementation: |
          const uint64_t selected = {{#maskNibbles}}mask{{/maskNibbles}};
          {{#each laneIndexes}}
          if (selected >> {{this}} * (64 / {{lanes}}) & 1) array[index + {{this}}] = v[{{this}}];
          {{/each}}
      - target: neon
        types: [ints8, ints16]
        implementation: |
          const uint64_t selected = {{#maskNibbles}}mask{{/maskNibbles}};
          if (selected != 0 && (selected & (selected + 1)) == 0) {
            const int size = (64 - __builtin_clzll(selected)) / 4;
            storeFirstBytes((uint8_t *)(array + index), {{#toBytes}}v{{/toBytes}}, size);
            return;
          }
          {{element}} lanes[{{lanes}}];
          vst1q_{{t}}(lanes, v);
          for (uint32_t rest = {{#maskBits}}mask{{/maskBits}}; rest; rest &= rest - 1) {
            const int lane = __builtin_ctz(rest);
            array[index + lane] = lanes[lane];
          }

  - functor: storeFirst
    definitions:
      - target: neon
        types: [ints8, ints16]
        implementation: |
          if (count <= 0) return;
          storeFirstBytes((uint8_t *)(array + index), {{#toBytes}}v{{/toBytes}}, (count < {{lanes}} ? count : {{lanes}}) * {{bytes}});
      # With no branch on the count: the spare lanes go to the last place first, and its own lane overwrites them.
      - target: neon
        types: [ints32, ints64, floats]
        implementation: |
          if (count <= 0) return;
          const uint32_t last = (uint32_t)count - 1;
          #pragma GCC unroll 4
          for (uint32_t lane = {{lanes}}; lane-- > 0;) array[index + (lane < last ? lane : last)] = v[lane];

  - functor: loadPart
    definitions:
      - target: neon
        implementation: |
          {{#if quarter}}
          uint32_t part;
          memcpy(&part, array + index, sizeof part);
          return ({{register}})vsetq_lane_u32(part, vdupq_n_u32(0), 0);
          {{else}}
          return vcombine_{{t}}(vld1_{{t}}(array + index), vdup_n_{{t}}(0));
          {{/if}}

  - functor: storePart
    definitions:
      - target: neon
        implementation: memcpy(array + index, &v, sizeof v / {{#if quarter}}4{{else}}2{{/if}});
