family: counting
extensions:
  - functor: popcount
    definitions:
      - target: scalar
        types: [ints8, ints16, ints32]
        implementation: countOnes(v & {{Unsigned.maxValue}})
      - target: scalar
        types: ints64
        implementation: BigInt(countOnes(Number(v & 0xffffffffn)) + countOnes(Number(v >> 32n)))
