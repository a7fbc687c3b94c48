family: memory
extensions:
  - functor: load
    definitions:
      - target: x86
        implementation: "{{#load}}array + index{{/load}}"

  - functor: maskLoad
    definitions:
      # Unlike WebAssembly, C may not read even one byte outside an array.
      - target: sse4
        types: [ints32, ints64, floats]
        implementation: |
          {{element}} lanes[{{lanes}}] = {0};
          for (uint32_t rest = {{#maskBits}}mask{{/maskBits}}; rest; rest &= rest - 1) {
            const int lane = __builtin_ctz(rest);
            lanes[lane] = array[index + lane];
          }
          return {{#load}}lanes{{/load}};
      - target: [sse4, avx2]
        types: [ints8, ints16]
        implementation: loadSelectedBytes((const uint8_t *){{address}}, mask)
      - target: avx2
        types: [ints32, ints64, floats]
        implementation: |
          {{#fromFloats}}_mm256_maskload_{{Float.t}}(({{Float.element}} *){{address}}, {{#toBits}}mask{{/toBits}}){{/fromFloats}}
      - target: avx512
        implementation: _mm512_maskz_loadu_{{t}}(mask, {{address}})

  - functor: store
    definitions:
      - target: x86
        types: ints
        implementation: "{{mm}}_storeu_{{whole}}(({{register}} *)(array + index), v);"
      - target: x86
        types: floats
        implementation: "{{mm}}_storeu_{{t}}(array + index, v);"

  - functor: maskStore
    definitions:
      - target: sse4
        types: [ints32, ints64, floats]
        implementation: &storeEach |
          {{element}} lanes[{{lanes}}];
          memcpy(lanes, &v, sizeof v);
          for (uint32_t rest = {{#maskBits}}mask{{/maskBits}}; rest; rest &= rest - 1) {
            const int lane = __builtin_ctz(rest);
            array[index + lane] = lanes[lane];
          }
      - target: [sse4, avx2]
        types: [ints8, ints16]
        implementation: *storeEach
      - target: avx2
        types: [ints32, ints64, floats]
        implementation: |
          _mm256_maskstore_{{Float.t}}(({{Float.element}} *){{address}}, {{#toBits}}mask{{/toBits}}, {{#toFloats}}v{{/toFloats}});
      - target: avx512
        implementation: _mm512_mask_storeu_{{t}}({{address}}, mask, v);

  - functor: loadPart
    definitions:
      - target: x86
        implementation: "{{#fromBits}}loadLowPart(array + index, {{quarter}}){{/fromBits}}"

  - functor: storePart
    definitions:
      - target: x86
        implementation: memcpy(array + index, &v, sizeof v / {{#if quarter}}4{{else}}2{{/if}});

  - functor: storeStream
    definitions:
      # The instruction faults on an address that is not aligned.
      - target: x86
        implementation: |
          {{Signed.register}} *const to = ({{Signed.register}} *)(array + index);
          if ((uintptr_t)to % sizeof v == 0) {{mm}}_stream_si{{width}}(to, {{#toBits}}v{{/toBits}});
          else {{mm}}_storeu_si{{width}}(to, {{#toBits}}v{{/toBits}});

  - functor: loadWidenBytes
    definitions:
      - target: x86
        implementation: |
          const {{register}} wide = {{mm}}_cvt{{signedT}}_epi32({{#firstBlock}}loadLowPart(array + index, true){{/firstBlock}});
          return {{#if to.isFloat}}{{mm}}_cvtepi32_ps(wide){{else}}wide{{/if}};
