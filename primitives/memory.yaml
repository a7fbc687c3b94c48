family: memory

helpers: |
  // Only the selected lanes count. Most accesses are wholly inside the array, and then the mask is not looked at.
  function checkSelected<T extends ElementType>(V: Simd<T>, mask: Mask<T>, array: ArrayOf<T>, index: int): void {
    if ((index < 0 || index > array.length - V.lanes) && V.any(mask)) {
      checkRange(array, index + V.first(mask), 1);
      checkRange(array, index + V.last(mask), 1);
    }
  }

primitives:
  - name: load
    summary: A vector of consecutive elements.
    types: all
    params: { array: array, index: index }
    returns: register
    bounds: checkRange(array, index, V.lanes);
    reference:
      body: V.laneIndexes.map((lane) => array.get(index + lane))

  - name: load
    functor: maskLoad
    summary: Loads the selected lanes, and gives 0 in the others, which may lie outside the array.
    types: all
    params: { mask: mask, array: array, index: index }
    returns: register
    bounds: checkSelected(V, mask, array, index);
    reference:
      body: "mask.map((selected, lane) => (selected ? array.get(index + lane) : 0))"
    portable: |
      const flags = V.zeroUnless(mask, V.fromInt(1));
      let result = V.zero();
      for (const lane of V.laneIndexes) if (V.extract(flags, lane)) result = V.insert(result, lane, array[index + lane]);
      return result;

  - name: load
    functor: imaskLoad
    summary: Loads the lanes that an integer mask selects, and gives 0 in the others.
    types: all
    params: { mask: imask, array: array, index: index }
    returns: register
    reference:
      body: "mask.map((selected, lane) => (selected ? array.get(index + lane) : 0))"
    portable: return V.load(V.toMask(mask), array, index);

  - name: store
    summary: Writes a vector to consecutive elements.
    types: all
    params: { array: { role: array, writable: true }, index: index, v: register }
    bounds: checkRange(array, index, V.lanes);
    reference:
      body: for (const lane of V.laneIndexes) array.set(index + lane, v[lane]);

  - name: store
    functor: maskStore
    summary: Writes the selected lanes only. The others may lie outside the array.
    types: all
    params: { mask: mask, array: { role: array, writable: true }, index: index, v: register }
    bounds: checkSelected(V, mask, array, index);
    reference:
      body: for (const lane of V.laneIndexes) if (mask[lane]) array.set(index + lane, v[lane]);
    portable: |
      const flags = V.zeroUnless(mask, V.fromInt(1));
      for (const lane of V.laneIndexes) if (V.extract(flags, lane)) array[index + lane] = V.extract(v, lane);

  - name: store
    functor: imaskStore
    summary: Writes only the lanes that an integer mask selects.
    types: all
    params: { mask: imask, array: { role: array, writable: true }, index: index, v: register }
    bounds: checkSelected(V, V.toMask(mask), array, index);
    reference:
      body: for (const lane of V.laneIndexes) if (mask[lane]) array.set(index + lane, v[lane]);
    portable: V.store(V.toMask(mask), array, index, v);

  - name: loadSplat
    summary: One element of an array in every lane.
    types: all
    params: { array: array, index: index }
    returns: register
    reference:
      body: V.laneIndexes.map(() => array.get(index))
    bounds: checkRange(array, index, 1);
    portable: return V.splat(array[index]);

  - name: storeFirst
    summary: Writes the first `count` lanes, which is clamped to their number. It suits a count that is hard to predict.
    internal: true
    types: all
    params: { array: { role: array, writable: true }, index: index, v: register, count: int }
    bounds: checkRange(array, index, Math.max(0, Math.min(count, V.lanes)));
    reference:
      body: for (const lane of V.laneIndexes) if (lane < count) array.set(index + lane, v[lane]);
    portable: V.store(V.firstN(count), array, index, v);
