# Products of polynomials whose coefficients are the bits of a lane, as in checksums and ciphers.
family: carryless
primitives:
  - name: mulCarryless
    summary: The low half of the product in which xor takes the place of addition.
    types: unsigned
    params: { a: register, b: register }
    returns: register
    reference: carrylessProduct(a, b)
    examples:
      - { args: [[3, 7], [3, 5]], result: [5, 27] }
    # With only every fourth bit of each factor, the carries of an ordinary product stay in the gaps.
    portable: |
      const fourths = [0, 1, 2, 3].map((k) => V.shiftLeft(V.splat(V.bits === 64 ? 0x1111111111111111n : 0x11111111), k));
      const [x, y] = [a, b].map((v) => fourths.map((fourth) => V.and(v, fourth)));
      const sumAt = (k) => [1, 2, 3].reduce((sum, i) => V.xor(sum, V.mul(x[i], y[(k - i) & 3])), V.mul(x[0], y[k]));
      return [1, 2, 3].reduce((product, k) => V.or(product, V.and(sumAt(k), fourths[k])), V.and(sumAt(0), fourths[0]));

  - name: mulCarrylessHigh
    summary: The high half of the product in which xor takes the place of addition.
    types: unsigned
    params: { a: register, b: register }
    returns: register
    reference: carrylessProduct(a, b) >> BigInt(V.bits)
    examples:
      - { types: u8, args: [[255, 128], [255, 2]], result: [0x55, 1] }
    portable: return V.shiftRight(V.reverseBits(V.mulCarryless(V.reverseBits(a), V.reverseBits(b))), 1);
