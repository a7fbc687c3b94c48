# Accesses that say how memory will be used. A wrong hint costs time, and changes no result.
family: hints
primitives:
  - name: loadAligned
    summary: "`load`, from an address that should be a multiple of the vector's size."
    types: all
    params: { array: array, index: index }
    returns: register
    reference: &load
      body: V.laneIndexes.map((lane) => array.get(index + lane))
    bounds: checkRange(array, index, V.lanes);
    portable: return V.load(array, index);

  - name: storeAligned
    summary: "`store`, to an address that should be a multiple of the vector's size."
    types: all
    params: { array: { role: array, writable: true }, index: index, v: register }
    reference: &store
      body: for (const lane of V.laneIndexes) array.set(index + lane, v[lane]);
    bounds: checkRange(array, index, V.lanes);
    portable: V.store(array, index, v);

  - name: loadStream
    summary: "`load`, of elements that will not be read again soon."
    types: all
    params: { array: array, index: index }
    returns: register
    reference: *load
    bounds: checkRange(array, index, V.lanes);
    portable: return V.load(array, index);

  - name: storeStream
    summary: "`store`, past the caches where the target can and the address is aligned."
    types: all
    params: { array: { role: array, writable: true }, index: index, v: register }
    reference: *store
    bounds: checkRange(array, index, V.lanes);
    portable: V.store(array, index, v);

  - name: prefetch
    summary: Asks for an element to be brought into the cache. The index may lie outside the array.
    types: all
    params: { array: array, index: index }
    reference: { body: return; }
    bounds: return;
    portable: return;
