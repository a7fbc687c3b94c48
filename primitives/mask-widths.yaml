family: mask-widths

helpers: |
  function signsOf<T extends ElementType>(V: Simd<T>, mask: Mask<T>): Vec<Relatives[T]["Signed"]> {
    return V.Signed.toVector(V.castMask(mask, V.Signed));
  }

  function maskOfSigns<T extends ElementType>(V: Simd<T>, signs: Vec<Relatives[T]["Signed"]>): Mask<T> {
    return V.Signed.castMask(V.Signed.lessThan(signs, V.Signed.zero()), V);
  }

primitives:
  - name: widenLow
    functor: widenLowMask
    summary: The low half of a mask, as a mask of the type of twice the width.
    types: [ints8, ints16, ints32, f32]
    params: { mask: mask }
    returns: { role: mask, of: Wide }
    priority: -1000
    reference:
      body: mask.slice(0, Math.ceil(V.lanes / 2))
    portable: return maskOfSigns(V.Wide, V.Signed.widenLow(signsOf(V, mask)));

  - name: widenHigh
    functor: widenHighMask
    summary: The high half of a mask, as a mask of the type of twice the width.
    types: [ints8, ints16, ints32, f32]
    params: { mask: mask }
    returns: { role: mask, of: Wide }
    priority: -1000
    reference:
      body: mask.slice(V.lanes / 2)
    portable: return maskOfSigns(V.Wide, V.Signed.widenHigh(signsOf(V, mask)));

  - name: narrow
    functor: narrowMasks
    summary: The lanes of the mask `low` and then of `high`, as a mask of the type of half the width.
    types: [ints16, ints32, ints64, f64]
    params: { low: mask, high: mask }
    returns: { role: mask, of: Narrow }
    priority: -1000
    reference:
      body: "[...low, ...high]"
    portable: return maskOfSigns(V.Narrow, V.Signed.narrowWrapping(signsOf(V, low), signsOf(V, high)));
