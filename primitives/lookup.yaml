family: lookup
uses: [lanes]

helpers: |
  // `count` elements of a constant table from `start`, again and again to fill the lanes.
  function partOfTable<T extends ElementType>(V: Simd<T>, table: ArrayOf<T>, start: number, count: number): Vec<T> {
    const at = (position) => (position < table.length ? table[position] : toElement(V, 0));
    return V.set(...V.laneIndexes.map((lane) => at(start + (lane % count))));
  }

  // One shuffle of bytes. The index of a 16-bit lane becomes those of its two bytes.
  function lookUpInBlock<T extends ElementType>(V: Simd<T>, table: ArrayOf<T>, indexes: Vec<ElementType>, greatest: number): Vec<T> {
    const count = 128 / V.bits;
    const block = V.reinterpret(partOfTable(V, table, 0, count), u8);
    const held = V.bits === 8 || greatest < count ? indexes : u16.min(indexes, u16.splat(count));
    const bytes = V.bits === 8 ? held : u16.reinterpret(u16.mulAdd(held, u16.splat(0x0202), u16.splat(0x0100)), u8);
    return u8.reinterpret(greatest < count ? u8.shuffleBlocks(block, bytes) : u8.shuffleBlocksOrZero(block, bytes), V);
  }

  // Two vectors of the table at a time. Each pair gives 0 for the indexes of the others.
  function lookUpInParts<T extends ElementType>(V: Simd<T>, table: ArrayOf<T>, indexes: Vec<ElementType>): Vec<T> {
    const U = V.Unsigned;
    const part = (start) => partOfTable(V, table, start, V.lanes);
    const from = (start) => {
      const moved = start === 0 ? indexes : U.sub(indexes, U.fromInt(start));
      if (start + V.lanes >= table.length) return V.permuteUnsigned(part(start), moved);
      return V.permuteTwo(part(start), part(start + V.lanes), moved);
    };
    return table.length > 2 * V.lanes ? V.or(from(0), from(2 * V.lanes)) : from(0);
  }

primitives:
  - name: lookup
    summary: In each lane, the element of `table` that `indexes` names there, or 0 past its end. A constant table of up to 64 bytes stays in registers.
    types: all
    params: { table: array, indexes: { role: register, of: Unsigned } }
    returns: register
    priority: 1
    reference: &lookup
      body: "indexes.map((index) => (index >= 0n && index < table.length ? table.get(Number(index)) : 0))"
    examples:
      - { args: [[7, 8, 9], [2, 3]], result: [9, 0] }
    portable: |
      const U = V.Unsigned;
      if (isConstant(table.length) && table.length * V.bits <= 512 && u8.lanes >= 16) {
        const isBlock = V.bits <= 16 && table.length * V.bits <= 128;
        return isBlock ? lookUpInBlock(V, table, indexes, knownMax(indexes)) : lookUpInParts(V, table, indexes);
      }
      return fromLanes(V, (lane) => {
        const index = Number(U.extract(indexes, lane));
        return index < table.length ? table[index] : toElement(V, 0);
      });

  - name: lookup
    functor: lookupSigned
    summary: In each lane, the element of `table` that a signed index names there, or 0 outside it.
    types: all
    params: { table: array, indexes: { role: register, of: Signed } }
    returns: register
    reference: *lookup
    portable: |
      const [S, U] = [V.Signed, V.Unsigned];
      const found = V.lookup(table, S.reinterpret(indexes, U));
      // As unsigned, a negative index is past the end of all but a long table.
      if (V.bits > 16 || table.length <= S.maxValue + 1) return found;
      return V.zeroUnless(S.castMask(S.greaterEqual(indexes, S.zero()), V), found);

  - name: shuffleBlocksOrZero
    summary: In each lane, the byte of its own block of 16 that `indexes` names there. An index from 16 up gives 0.
    internal: true
    types: u8
    params: { v: register, indexes: register }
    returns: register
    reference:
      body: "indexes.map((index, lane) => (index < 16n ? (v[(lane & -16) + Number(index)] ?? 0) : 0))"
    portable: |
      const found = V.permuteUnsigned(v, V.or(V.and(V.iota(), V.splat(0xf0)), indexes));
      return V.zeroUnless(V.lessThan(indexes, V.splat(16)), found);

  - name: shuffleBlocks
    summary: In each lane, the byte of its own block that the low four bits of `indexes` name, or 0 if the top bit is set.
    internal: true
    types: u8
    params: { v: register, indexes: register }
    returns: register
    reference:
      body: "indexes.map((index, lane) => (index < 128n ? (v[(lane & -16) + Number(index & 15n)] ?? 0) : 0))"
    portable: "return V.shuffleBlocksOrZero(v, knownMax(indexes) < 16 ? indexes : V.and(indexes, V.splat(0x8f)));"
