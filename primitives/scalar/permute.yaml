family: permute
extensions:
  - functor: permuteUnsigned
    definitions:
      - target: scalar
        implementation: "indexes === 0{{Unsigned.n}} ? v : 0{{n}}"
