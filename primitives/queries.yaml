family: queries
primitives:
  - name: all
    summary: Whether every lane is selected.
    types: all
    params: { mask: mask }
    returns: boolean
    reference: { body: mask.every(Boolean) }

  - name: any
    summary: Whether any lane is selected.
    types: all
    params: { mask: mask }
    returns: boolean
    reference: { body: mask.some(Boolean) }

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

  - name: first
    summary: The lowest selected lane, or −1 if there is none.
    types: all
    params: { mask: mask }
    returns: int
    reference: { body: mask.indexOf(true) }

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
