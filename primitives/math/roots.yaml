family: math
uses: [math-coefficients, math-support]
helpers: |
  /** Halley's step towards ∛u, which triples the right digits of `root`. */
  function improveCubeRoot<T extends Float>(V: Simd<T>, root: Vec<T>, u: Vec<T>): Vec<T> {
    const other = V.div(u, V.mul(root, root));
    return V.mulAdd(root, V.div(V.sub(other, root), V.add(V.add(root, root), other)), root);
  }

primitives:
  - name: cbrt
    summary: The cube root, within 1 ULP, and exact for a cube.
    types: floats
    params: { x: register }
    returns: register
    reference: Math.cbrt(x)
    tolerance: { ulps: 1 }
    examples:
      - { args: [[27, -0.125]], result: [3, -0.5] }
    portable: |
      const [k, m] = splitExponent(V, V.abs(x));
      const n = V.nearest(V.mul(k, 1 / 3));
      const left = V.mulAdd(n, V.splat(-3), k);
      const u = V.mul(m, powerOfTwo(V, left));
      let root = V.mul(polynomial(V, m, CBRT), polynomial(V, left, CBRT_STEP));
      if (V.bits === 64) root = improveCubeRoot(V, root, u);
      // The last step starts from a head, whose square is exact.
      const size = V.mul(improveCubeRoot(V, headOf(V, root), u), powerOfTwo(V, n));
      return V.select(V.isFinite(k), V.copySign(size, x), x);

  - name: hypot
    summary: √(a² + b²), within 3 ULP, with no overflow or underflow on the way.
    types: floats
    params: { a: register, b: register }
    returns: register
    reference: Math.hypot(a, b)
    tolerance: { ulps: 3 }
    examples:
      - { args: [[3, "NaN"], [4, "-Infinity"]], result: [5, "Infinity"] }
    portable: |
      const sumOfSquares = (p: typeof a, q: typeof a) => V.mulAdd(p, p, V.mul(q, q));
      const sum = sumOfSquares(a, b);
      let result = V.sqrt(sum);
      // From here up, a square that is subnormal is too small for its lost bits to matter.
      const least = ofType(V, LEAST_NORMAL) * 2 ** ofType(V, PRECISION);
      const isSafe = V.and(V.greaterEqual(sum, V.splat(least)), V.lessThan(sum, V.splat(Infinity)));
      if (!V.all(isSafe)) {
        const step = ofType(V, [2 ** 100, 2 ** 600]);
        const scale = V.select(V.lessThan(sum, V.splat(1)), V.splat(step), V.splat(1 / step));
        const rescued = V.div(V.sqrt(sumOfSquares(V.mul(a, scale), V.mul(b, scale))), scale);
        const isInfinite = V.or(V.isInfinite(a), V.isInfinite(b));
        result = V.select(isSafe, result, V.select(isInfinite, V.splat(Infinity), rescued));
      }
      return result;

  - name: hypot
    functor: hypotElement
    summary: What `hypot` gives with one element in every lane of `b`.
    types: floats
    params: { a: register, b: element }
    returns: register
    priority: -1000
    reference: Math.hypot(a, b)
    tolerance: { ulps: 3 }
    portable: return V.hypot(a, V.splat(b));
