family: permute
extensions:
  - functor: permuteUnsigned
    definitions:
      - target: sve
        implementation: svtbl(v, indexes)

  - functor: reverse
    definitions:
      - target: sve
        implementation: svrev(v)

  - functor: permuteTwo
    definitions:
      - target: sve
        requires: sve2
        implementation: svtbl2(svcreate2(a, b), indexes)

  - functor: shiftIn
    definitions:
      - target: sve
        implementation: "{{#if count}}svext(previous, current, {{sub lanes count}}){{else}}current{{/if}}"
