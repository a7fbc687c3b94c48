family: math
uses: [math-coefficients, math-support]

primitives:
  - name: erf
    summary: The error function, within 4 ULP.
    types: floats
    params: { x: register }
    returns: register
    # JavaScript has no erf. This sums its Taylor series in fixed point, with 192 bits after the point.
    reference:
      lane: |
        if (!(Math.abs(x) < 6)) return Math.sign(x);
        if (Math.abs(x) < 2 ** -30) return x + x * 0.1283791670955126;
        const twoOverRootPi = 0x120dd750429b6d11ae3a914fed7fd8688n;
        const fixed = BigInt(x * 2 ** 192);
        let sum = 0n;
        for (let [n, power] = [0n, fixed]; power !== 0n; power = (-power * fixed * fixed) / (++n << 384n)) {
          sum += power / (2n * n + 1n);
        }
        return Number(sum * twoOverRootPi) / 2 ** 320;
    tolerance: { ulps: 4 }
    examples:
      - { args: [[1, "-Infinity"]], result: [0.8427007929497149, -1] }
    portable: |
      let result = V.mulAdd(x, polynomial(V, V.mul(x, x), ERF_NEAR), x);
      const isFar = V.greaterThan(V.abs(x), V.splat(1));
      if (V.any(isFar)) {
        // From 4 for f32 and 6 for f64, the result rounds to 1.
        const t = V.sub(within(V, V.abs(x), 1, ofType(V, [4, 6])), 1);
        const far = V.sub(V.splat(1), V.exp(polynomial(V, t, ERF_FAR)));
        result = V.select(isFar, V.copySign(far, x), result);
      }
      return result;
