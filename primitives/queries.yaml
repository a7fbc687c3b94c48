family: queries
primitives:
  - name: all
    summary: Whether every lane is selected.
    types: all
    params: { mask: mask }
    returns: boolean
    reference: { body: mask.every(Boolean) }
    portable: return V.none(V.not(mask));

  - name: any
    summary: Whether any lane is selected.
    types: all
    params: { mask: mask }
    returns: boolean
    reference: { body: mask.some(Boolean) }
    portable: return V.count(mask) > 0;

  - name: none
    summary: Whether no lane is selected.
    types: all
    params: { mask: mask }
    returns: boolean
    reference: { body: "!mask.includes(true)" }
    portable: return !V.any(mask);

  - name: count
    summary: The number of selected lanes.
    types: all
    params: { mask: mask }
    returns: int
    reference: { body: mask.filter(Boolean).length }
    portable: |
      const U = V.Unsigned;
      return Number(U.reduceAdd(U.zeroUnless(V.castMask(mask, U), U.fromInt(1))));

  - name: first
    summary: The lowest selected lane, or −1 if there is none.
    types: all
    params: { mask: mask }
    returns: int
    reference: { body: mask.indexOf(true) }
    portable: |
      const U = V.Unsigned;
      const lane = Number(U.reduceMin(U.select(V.castMask(mask, U), U.iota(), U.fromInt(V.lanes))));
      return lane < V.lanes ? lane : -1;

  - name: last
    summary: The highest selected lane, or −1 if there is none.
    types: all
    params: { mask: mask }
    returns: int
    reference: { body: mask.lastIndexOf(true) }
    portable: return V.lanes - 1 - V.leadingZeros(V.toIMask(mask));

  - name: all
    functor: allIMask
    summary: Whether an integer mask selects every lane.
    types: all
    params: { mask: imask }
    returns: boolean
    reference: { body: mask.every(Boolean) }
    portable: return V.none(V.not(mask));

  - name: any
    functor: anyIMask
    summary: Whether an integer mask selects any lane.
    types: all
    params: { mask: imask }
    returns: boolean
    reference: { body: mask.some(Boolean) }
    portable: return V.any(V.toMask(mask));

  - name: none
    functor: noneIMask
    summary: Whether an integer mask selects no lane.
    types: all
    params: { mask: imask }
    returns: boolean
    reference: { body: "!mask.includes(true)" }
    portable: return !V.any(mask);

  - name: count
    functor: countIMask
    summary: The number of lanes that an integer mask selects.
    types: all
    params: { mask: imask }
    returns: int
    reference: { body: mask.filter(Boolean).length }
    portable: return V.count(V.toMask(mask));

  - name: first
    functor: firstIMask
    summary: The lowest lane that an integer mask selects, or −1 if there is none.
    types: all
    params: { mask: imask }
    returns: int
    reference: { body: mask.indexOf(true) }
    portable: "return V.any(mask) ? V.trailingZeros(mask) : -1;"

  - name: last
    functor: lastIMask
    summary: The highest lane that an integer mask selects, or −1 if there is none.
    types: all
    params: { mask: imask }
    returns: int
    reference: { body: mask.lastIndexOf(true) }
    portable: return V.lanes - 1 - V.leadingZeros(mask);
