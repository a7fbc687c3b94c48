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
    definitions:
      - target: scalar
        implementation: array[index]
      - target: simd128
        implementation: (v128.load {{address}})

  - name: load
    functor: maskLoad
    summary: Loads the selected lanes, and gives 0 in the others, which may lie outside the array.
    types: all
    params: { mask: mask, array: array, index: index }
    returns: register
    bounds: checkSelected(V, mask, array, index);
    reference:
      body: "mask.map((selected, lane) => (selected ? array.get(index + lane) : 0))"
    definitions:
      - target: scalar
        implementation: "mask ? array[index] : 0{{n}}"
      # Reading past an array is harmless, but not past the memory. With no lane selected, the address may be anything.
      - target: simd128
        implementation: |
          (if (result v128) (i32.and (v128.any_true (local.get $mask)) (call $isWholeVector {{address}}))
            (then (v128.and (v128.load {{address}}) (local.get $mask)))
            (else (call $loadSelectedBytes {{address}} (local.get $mask))))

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
    definitions:
      - target: scalar
        implementation: array[index] = v;
      - target: simd128
        implementation: (v128.store {{address}} (local.get $v))

  - name: store
    functor: maskStore
    summary: Writes the selected lanes only. The others may lie outside the array.
    types: all
    params: { mask: mask, array: { role: array, writable: true }, index: index, v: register }
    bounds: checkSelected(V, mask, array, index);
    reference:
      body: for (const lane of V.laneIndexes) if (mask[lane]) array.set(index + lane, v[lane]);
    definitions:
      - target: scalar
        implementation: if (mask) array[index] = v;
      - target: simd128
        implementation: |
          (local $selected i32)
          (local.set $selected ({{maskShape}}.bitmask (local.get $mask)))
          {{#each laneIndexes}}
          (if (i32.and (local.get $selected) (i32.shl (i32.const 1) (i32.const {{this}})))
            (then
              (v128.store{{bits}}_lane {{this}}
                (i32.add {{address}} (i32.mul (i32.const {{this}}) (i32.const {{bytes}})))
                (local.get $v))))
          {{/each}}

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
    definitions:
      - target: simd128
        implementation: (v128.load{{bits}}_splat {{address}})

  - name: storeFirst
    summary: Writes the first `count` lanes, which is clamped to their number. It suits a count that is hard to predict.
    internal: true
    types: all
    params: { array: { role: array, writable: true }, index: index, v: register, count: int }
    bounds: checkRange(array, index, Math.max(0, Math.min(count, V.lanes)));
    reference:
      body: for (const lane of V.laneIndexes) if (lane < count) array.set(index + lane, v[lane]);
    portable: V.store(V.firstN(count), array, index, v);
    definitions:
      - target: scalar
        implementation: if (count > 0) array[index] = v;
      - target: simd128
        types: [ints8, ints16]
        implementation: |
          (if (i32.le_s (local.get $count) (i32.const 0)) (then (return)))
          (call $storeFirstBytes {{address}} (local.get $v) (i32.mul {{#atMostLanes}}(local.get $count){{/atMostLanes}} (i32.const {{bytes}})))
      # With no branch on the count: the spare lanes go to the last place first, and its own lane overwrites them.
      - target: simd128
        types: [ints32, f32]
        implementation: |
          (if (i32.le_s (local.get $count) (i32.const 0)) (then (return)))
          (local.set $count (i32.sub (local.get $count) (i32.const 1)))
          {{#storeLaneAtMost}}3{{/storeLaneAtMost}}
          {{#storeLaneAtMost}}2{{/storeLaneAtMost}}
          {{#storeLaneAtMost}}1{{/storeLaneAtMost}}
          (v128.store32_lane 0 {{address}} (local.get $v))
      - target: simd128
        types: [ints64, f64]
        implementation: |
          (if (i32.le_s (local.get $count) (i32.const 0)) (then (return)))
          (local.set $count (i32.sub (local.get $count) (i32.const 1)))
          {{#storeLaneAtMost}}1{{/storeLaneAtMost}}
          (v128.store64_lane 0 {{address}} (local.get $v))
