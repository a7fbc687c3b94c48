family: strided

helpers: |
  // The positions are exact numbers here: in 32 bits, a large stride could wrap back into the array.
  function checkStrided(array: ArrayOf<ElementType>, index: int, stride: int, firstLane: int, lastLane: int): void {
    const [first, last] = [index + stride * firstLane, index + stride * lastLane];
    if (first < 0 || last < 0 || first >= array.length || last >= array.length) {
      throw new RangeError("a strided access is outside its array.");
    }
  }

primitives:
  - name: loadStrided
    summary: Elements that lie `stride` apart. The stride may be zero or negative.
    types: all
    params: { array: array, index: index, stride: int }
    returns: register
    reference:
      body: V.laneIndexes.map((lane) => array.get(index + lane * stride))
    bounds: checkStrided(array, index, stride, 0, V.lanes - 1);
    examples:
      - { types: f64, bits: 128, args: [[1, 2, 3, 4], 3, -2], result: [4, 2] }
    portable: |
      let result = V.zero();
      for (const lane of V.laneIndexes) result = V.insert(result, lane, array[index + lane * stride]);
      return result;

  - name: loadStrided
    functor: maskLoadStrided
    summary: Loads the selected lanes from elements `stride` apart, and gives 0 in the others.
    types: all
    params: { mask: mask, array: array, index: index, stride: int }
    returns: register
    reference: &maskLoad
      body: "mask.map((selected, lane) => (selected ? array.get(index + lane * stride) : 0))"
    bounds: if (V.any(mask)) checkStrided(array, index, stride, V.first(mask), V.last(mask));
    portable: |
      let result = V.zero();
      for (let rest = V.toIMask(mask); V.any(rest); rest = V.insertBit(rest, V.first(rest), false)) {
        const lane = V.first(rest);
        result = V.select(V.equal(V.iota(), V.fromInt(lane)), V.loadSplat(array, index + lane * stride), result);
      }
      return result;

  - name: loadStrided
    functor: imaskLoadStrided
    summary: Loads the lanes that an integer mask selects from elements `stride` apart.
    types: all
    params: { mask: imask, array: array, index: index, stride: int }
    returns: register
    reference: *maskLoad
    portable: return V.loadStrided(V.toMask(mask), array, index, stride);

  - name: storeStrided
    summary: Writes the lanes to elements that lie `stride` apart. With a stride of 0, the highest lane wins.
    types: all
    params: { array: { role: array, writable: true }, index: index, stride: int, v: register }
    reference:
      body: writeAll(array, v.map((x, lane) => [index + lane * stride, x]));
    bounds: checkStrided(array, index, stride, 0, V.lanes - 1);
    portable: |
      for (const lane of V.laneIndexes) array[index + lane * stride] = V.extract(v, lane);

  - name: storeStrided
    functor: maskStoreStrided
    summary: Writes the selected lanes only, to elements `stride` apart.
    types: all
    params: { mask: mask, array: { role: array, writable: true }, index: index, stride: int, v: register }
    reference: &maskStore
      body: writeAll(array, V.laneIndexes.filter((lane) => mask[lane]).map((lane) => [index + lane * stride, v[lane]]));
    bounds: if (V.any(mask)) checkStrided(array, index, stride, V.first(mask), V.last(mask));
    portable: |
      for (let rest = V.toIMask(mask); V.any(rest); rest = V.insertBit(rest, V.first(rest), false)) {
        const lane = V.first(rest);
        array[index + lane * stride] = V.extract(V.broadcastLane(v, lane), 0);
      }

  - name: storeStrided
    functor: imaskStoreStrided
    summary: Writes only the lanes that an integer mask selects, to elements `stride` apart.
    types: all
    params: { mask: imask, array: { role: array, writable: true }, index: index, stride: int, v: register }
    reference: *maskStore
    portable: V.storeStrided(V.toMask(mask), array, index, stride, v);
