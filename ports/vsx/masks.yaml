family: masks
extensions:
  - functor: select
    definitions:
      - target: vsx
        implementation: vec_sel(ifFalse, ifTrue, mask)

  - functor: zeroUnless
    definitions:
      - target: vsx
        implementation: |
          {{#fromBits}}mask & {{toBits "v"}}{{/fromBits}}

  - functor: toIMask
    definitions:
      - target: vsx
        implementation: |
          {{maskBits "mask"}}

  - functor: toMask
    definitions:
      - target: vsx
        types: ints8
        implementation: |
          const {{mask}} both = ({{mask}}){{u16.splat "mask"}}, places = {{u8.splat 1}} << (byteIndexes() & 7);
          return {{toMask "vec_cmpeq(vec_perm(both, both, byteIndexes() >> 3) & places, places)"}};
      - target: vsx
        types: [ints16, ints32, ints64, floats]
        implementation: |
          const {{mask}} places = {{Unsigned.splat 1}} << {{iota}};
          return ({{mask}})vec_cmpeq({{Unsigned.splat "mask"}} & places, places);

  - functor: andMasks
    definitions:
      - target: vsx
        implementation: a & b

  - functor: orMasks
    definitions:
      - target: vsx
        implementation: a | b

  - functor: xorMasks
    definitions:
      - target: vsx
        implementation: a ^ b

  - functor: notMask
    definitions:
      - target: vsx
        implementation: "~a"
