family: overlap

primitives:
  - name: isJustAhead
    summary: Whether the array `a` starts after `b` in the same memory, by less than a vector, so that a store to it would change the next load.
    types: all
    params: { a: array, b: array }
    returns: boolean
    bounds: return;
    reference:
      body: a.distanceFrom(b) > 0 && a.distanceFrom(b) < V.lanes
    # True of a target with one lane. No other can tell without a definition.
    portable: return false;
