family: products

helpers: |
  // Of the lanes that lie in each lane of the wider type W, the one at `position`, extended by its own sign.
  function part<T extends ElementType, U extends ElementType>(V: Simd<T>, v: Vec<T>, W: Simd<U>, position: number): Vec<U> {
    const E = V.isSigned ? W.Signed : W.Unsigned;
    const spare = W.bits - V.bits;
    const [whole, above] = [V.reinterpret(v, E), spare - position * V.bits];
    if (!V.isSigned && position === 0) return E.reinterpret(E.and(whole, E.splat(E.bits === 64 ? 0xffffffffn : V.maxValue)), W);
    return E.reinterpret(E.shiftRight(above === 0 ? whole : E.shiftLeft(whole, above), spare), W);
  }

  // A product of 64-bit lanes is slow, so 32-bit lanes are moved together and then widened.
  function productOfParts<T extends ElementType>(V: Simd<T>, a: Vec<T>, b: Vec<T>, position: number): Vec<Relatives[T]["Wide"]> {
    if (V.bits < 32) return V.Wide.mul(part(V, a, V.Wide, position), part(V, b, V.Wide, position));
    const pick = position === 0 ? V.evenLanes : V.oddLanes;
    return V.mulWidenLow(pick(a, a), pick(b, b));
  }

  // Bytes are multiplied as 16-bit lanes, in which every one of them is a signed number.
  function dotOf<A extends ElementType, B extends ElementType, U extends ElementType>(V: Simd<A>, a: Vec<A>, Other: Simd<B>, b: Vec<B>, W: Simd<U>): Vec<U> {
    if (V.lanes === 1) return W.mul(W.splat(V.extract(a, 0)), W.splat(Other.extract(b, 0)));
    const term = (position) =>
      V.bits === 8
        ? i32.reinterpret(i16.dot(part(V, a, i16, position), part(Other, b, i16, position)), W)
        : W.mul(part(V, a, W, position), part(Other, b, W, position));
    return W.add(term(0), term(1));
  }

primitives:
  - name: mulWidenLow
    summary: The exact products of the low half of the lanes, in the type of twice the width.
    types: [ints8, ints16, ints32]
    params: { a: register, b: register }
    returns: { role: register, of: Wide }
    reference:
      body: a.map((x, lane) => x * b[lane]).slice(0, Math.ceil(V.lanes / 2))
    examples:
      - { types: u8, args: [[200], [200]], result: [40000] }
    portable: return V.Wide.mul(V.widenLow(a), V.widenLow(b));

  - name: mulWidenHigh
    summary: The exact products of the high half of the lanes, in the type of twice the width.
    types: [ints8, ints16, ints32]
    params: { a: register, b: register }
    returns: { role: register, of: Wide }
    reference:
      body: a.map((x, lane) => x * b[lane]).slice(V.lanes / 2)
    portable: return V.Wide.mul(V.widenHigh(a), V.widenHigh(b));

  - name: sumPairs
    summary: In each lane of twice the width, the sum of the lanes that lie in it.
    types: [ints8, ints16, ints32]
    params: { v: register }
    returns: { role: register, of: Wide }
    reference:
      body: sumGroups(V, 2 * V.bits, v)
    examples:
      - { types: u8, bits: 128, args: [[200, 100]], result: [300] }
    portable: |
      if (V.lanes === 1) return V.widenLow(v);
      return V.Wide.add(part(V, v, V.Wide, 0), part(V, v, V.Wide, 1));

  # The relaxed dot product is not used: it has one meaning only where the second operand fits in 7 bits.
  - name: dot
    summary: In each 32-bit lane, the sum of the products of the lanes that lie in it.
    types: [i8, i16]
    params: { a: register, b: register }
    returns: { role: register, of: i32 }
    reference: &dot
      body: sumGroups(V, 32, a.map((x, lane) => x * b[lane]))
    examples:
      - { types: i8, bits: 128, args: [[1, 0, 0, 0], [-1, 0, 0, 0]], result: [-1] }
    portable: return dotOf(V, a, V, b, i32);

  - name: dot
    functor: dotUnsigned
    summary: In each unsigned 32-bit lane, the sum of the products of the lanes that lie in it.
    types: [u8, u16]
    params: { a: register, b: register }
    returns: { role: register, of: u32 }
    priority: 1
    reference: *dot
    portable: return dotOf(V, a, V, b, u32);

  - name: dot
    functor: dotMixed
    summary: In each 32-bit lane, the sum of the products of the unsigned and signed bytes that lie in it.
    types: u8
    params: { a: register, b: { role: register, of: i8 } }
    returns: { role: register, of: i32 }
    reference: *dot
    portable: return dotOf(V, a, i8, b, i32);

  - name: mulWidenEven
    summary: The exact products of lanes 0, 2, 4 and so on, in the type of twice the width.
    types: [ints8, ints16, ints32]
    params: { a: register, b: register }
    returns: { role: register, of: Wide }
    reference:
      body: a.map((x, lane) => x * b[lane]).filter((_, lane) => lane % 2 === 0)
    examples:
      - { types: u8, bits: 128, args: [[200, 3], [200, 5]], result: [40000] }
    portable: "return V.lanes === 1 ? V.mulWidenLow(a, b) : productOfParts(V, a, b, 0);"

  - name: mulWidenOdd
    summary: The exact products of lanes 1, 3, 5 and so on, in the type of twice the width.
    types: [ints8, ints16, ints32]
    params: { a: register, b: register }
    returns: { role: register, of: Wide }
    reference:
      body: a.map((x, lane) => x * b[lane]).filter((_, lane) => lane % 2 === 1)
    portable: return productOfParts(V, a, b, 1);

  - name: dotPairsSat
    summary: In each 16-bit lane, the saturated sum of the products of the unsigned and signed bytes that lie in it.
    types: u8
    params: { a: register, b: { role: register, of: i8 } }
    returns: { role: register, of: i16 }
    reference:
      body: sumGroups(V, 16, a.map((x, lane) => x * b[lane])).map((sum) => Math.max(-32768, Math.min(Number(sum), 32767)))
    examples:
      - { bits: 128, args: [[255, 255, 2, 3], [127, 127, -1, 5]], result: [32767, 13] }
    portable: |
      if (V.lanes === 1) return i16.mul(V.widenLow(a, i16), i8.widenLow(b));
      const term = (position) => i16.mul(part(V, a, i16, position), part(i8, b, i16, position));
      return i16.addSat(term(0), term(1));

  - name: sumAbsDiff
    summary: In each 64-bit lane, the sum of the distances between the bytes that lie in it.
    types: u8
    params: { a: register, b: register }
    returns: { role: register, of: u64 }
    reference:
      body: "sumGroups(V, 64, a.map((x, lane) => (x > b[lane] ? x - b[lane] : b[lane] - x)))"
    examples:
      - { bits: 128, args: [[1, 250], [4, 0]], result: [1012] }
    portable: return u32.sumPairs(u16.sumPairs(V.sumPairs(V.absDiff(a, b))));
