target: reference
summary: The meaning of every primitive, in plain TypeScript. Uncompiled kernels run on it.
language: typescript
rank: 0
bits: 128
representation: { register: object, mask: object, imask: object }

helpers:
  bitLength: |
    function bitLength(value: bigint, bits: number): number {
      const unsigned = BigInt.asUintN(bits, value);
      return unsigned === 0n ? 0 : unsigned.toString(2).length;
    }
  # Combines the two halves lane by lane, again and again, rounding each step as the element type does.
  pairwise: |
    function pairwise<L extends Lane>(V: TypeFacts<ElementType>, lanes: readonly L[], combine: (a: L, b: L) => L): L {
      if (lanes.length === 1) return lanes[0];
      const half = lanes.length / 2;
      const combined = lanes.slice(0, half).map((lane, index) => toLane(V.type, combine(lane, lanes[half + index])) as L);
      return pairwise(V, combined, combine);
    }
