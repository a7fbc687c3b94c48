family: resizing
extensions:
  - functor: loadWiden
    definitions:
      - target: simd128
        types: ints
        implementation: (v128.load{{bits}}x{{Wide.lanes}}{{sign}} {{address}})

  - functor: loadPart
    definitions:
      - target: simd128
        implementation: (v128.load{{#if quarter}}32{{else}}64{{/if}}_zero {{address}})

  - functor: storePart
    definitions:
      - target: simd128
        implementation: (v128.store{{#if quarter}}32{{else}}64{{/if}}_lane 0 {{address}} (local.get $v))
