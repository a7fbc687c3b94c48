family: widths
uses: [lanes]

helpers: |
  function widenFrom<T extends ElementType>(V: Simd<T>, v: Vec<T>, start: number) {
    return fromLanes(V.Wide, (lane) => toElement(V.Wide, V.extract(v, start + lane)));
  }

  // A widened integer always fits the signed type, which converts faster.
  function convertWide<T extends ElementType, U extends ElementType>(W: Simd<T>, wide: Vec<T>, To: Simd<U>): Vec<U> {
    return W.isFloat ? W.convert(wide, To) : W.Signed.convert(W.reinterpret(wide, W.Signed), To);
  }

primitives:
  - name: widenLow
    summary: The low half of the lanes, in the type of twice the width.
    types: [ints8, ints16, ints32, f32]
    params: { v: register }
    returns: { role: register, of: Wide }
    reference:
      body: v.slice(0, Math.ceil(V.lanes / 2))
    examples:
      - { types: i32, bits: 128, args: [[1, -2, 3, 4]], result: [1, -2] }
    portable: return widenFrom(V, v, 0);

  - name: widenHigh
    summary: The high half of the lanes, in the type of twice the width.
    types: [ints8, ints16, ints32, f32]
    params: { v: register }
    returns: { role: register, of: Wide }
    reference:
      body: v.slice(V.lanes / 2)
    examples:
      - { types: i32, bits: 128, args: [[1, -2, 3, 4]], result: [3, 4] }
    portable: return widenFrom(V, v, V.lanes / 2);

  - name: widenLow
    functor: widenLowTo
    summary: The low half of the lanes, converted to a given type of twice the width.
    types: [ints8, ints16, ints32, f32]
    params: { v: register, to: { role: type, width: double } }
    returns: { role: register, of: to }
    reference:
      body: v.slice(0, to.lanes).map((x) => converted(to, x))
    portable: return convertWide(V.Wide, V.widenLow(v), to);

  - name: widenHigh
    functor: widenHighTo
    summary: The high half of the lanes, converted to a given type of twice the width.
    types: [ints8, ints16, ints32, f32]
    params: { v: register, to: { role: type, width: double } }
    returns: { role: register, of: to }
    reference:
      body: v.slice(to.lanes).map((x) => converted(to, x))
    portable: return convertWide(V.Wide, V.widenHigh(v), to);

  - name: narrow
    summary: The lanes of `low` and then of `high`, in the type of half the width. Integers saturate, and floats round.
    types: [ints16, ints32, ints64, f64]
    params: { low: register, high: register }
    returns: { role: register, of: Narrow }
    reference:
      - { types: f64, body: "[...low, ...high]" }
      - { types: ints, body: "[...low, ...high].map((x) => saturateToHalf(V, x))" }
    examples:
      - { types: i64, bits: 128, args: [[1, 5000000000], [-5000000000, 4]], result: [1, 2147483647, -2147483648, 4] }
    portable: |
      if (!V.isFloat) return V.narrow(low, high, V.Narrow);
      return fromLanes(f32, (lane) => V.extract(lane < V.lanes ? low : high, lane % V.lanes));

  - name: narrow
    functor: narrowTo
    summary: The lanes of `low` and then of `high`, saturated to a given integer type of half the width.
    types: [ints16, ints32, ints64, floats]
    params: { low: register, high: register, to: { role: type, types: ints, width: half } }
    returns: { role: register, of: to }
    reference:
      body: "[...low, ...high].map((x) => saturate(to, x))"
    examples:
      - { types: i16, bits: 128, args: [[-5, 300], [-5, 300], u8], result: [0, 255] }
    portable: |
      if (V.isFloat) return V.Signed.narrow(V.convert(low, V.Signed), V.convert(high, V.Signed), to);
      const limit = (x) => V.splat(toElement(V, x));
      const fit = (v) => V.min(V.isSigned ? V.max(v, limit(to.minValue)) : v, limit(to.maxValue));
      return V.Narrow.reinterpret(V.narrowWrapping(fit(low), fit(high)), to);

  - name: narrow
    functor: narrowToFloat
    summary: The lanes of `low` and then of `high`, rounded to f32.
    types: f64
    params: { low: register, high: register, to: { role: type, types: f32 } }
    returns: { role: register, of: to }
    reference: { body: "[...low, ...high]" }
    portable: return V.narrow(low, high);

  - name: narrowWrapping
    summary: The low half of the bits of each lane of `low`, and then of `high`.
    types: [ints16, ints32, ints64]
    params: { low: register, high: register }
    returns: { role: register, of: Narrow }
    reference:
      body: "[...low, ...high]"
    examples:
      - { types: u16, bits: 128, args: [[257], [257]], result: [1] }
    portable: return V.Narrow.evenLanes(V.reinterpret(low, V.Narrow), V.reinterpret(high, V.Narrow));
