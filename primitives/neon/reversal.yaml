family: reversal
extensions:
  - functor: reverseBits
    definitions:
      - target: neon
        implementation: |
          const uint8x16_t bytes = vrbitq_u8({{toBytes "v"}});
          return {{#fromBytes}}{{#if (sub bytes 1)}}exchangeBytes(bytes, {{sub bytes 1}}){{else}}bytes{{/if}}{{/fromBytes}};
