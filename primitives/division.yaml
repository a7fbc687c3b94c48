family: division
uses: [lanes]

helpers: |
  // Floats of twice the width or more hold both operands exactly, and never round a quotient up to the next integer.
  function divideAsFloats<T extends ElementType>(V: Simd<T>, a: Vec<T>, b: Vec<T>): Vec<T> {
    const W = V.bits === 8 ? V.Wide : V.Wide.Float;
    const half = (x, y) => {
      const quotient = W.div(x, y);
      if (V.bits === 8) return quotient;
      // Adding this leaves an integer in the low bits of the fraction, in two's complement.
      const base = W.splat(V.bits === 16 ? 1.5 * 2 ** 23 : 1.5 * 2 ** 52);
      return W.reinterpret(W.add(W.trunc(quotient), base), V.Wide);
    };
    return V.Wide.narrowWrapping(half(V.widenLow(a, W), V.widenLow(b, W)), half(V.widenHigh(a, W), V.widenHigh(b, W)));
  }

  // A quotient of 26 bits times either half of the divisor's bits is exact, and so is each difference.
  function remainderOfDoubles(a: Vec<"f64">, b: Vec<"f64">): Vec<"f64"> {
    const [x, y] = [f64.abs(a), f64.abs(b)];
    const quotient = f64.trunc(f64.div(x, y));
    const isSmall = f64.and(f64.lessThan(quotient, f64.splat(2 ** 26)), f64.lessThan(f64.add(x, y), f64.splat(2 ** 1023)));
    if (!f64.all(isSmall)) return mapLanes2(f64, a, b, (p, q) => p % q);
    const high = f64.and(y, u64.reinterpret(u64.splat(0xfffffffff8000000n), f64));
    const rest = f64.sub(f64.sub(x, f64.mul(quotient, high)), f64.mul(quotient, f64.sub(y, high)));
    // The division may have rounded up to the next integer.
    return f64.copySign(f64.add(rest, f64.zeroUnless(f64.lessThan(rest, f64.zero()), y)), a);
  }

  // Granlund and Montgomery's method: a product with a rounded reciprocal, which is worked out while compiling.
  function divideByConstant<T extends ElementType>(V: Simd<T>, a: Vec<T>, divisor: bigint): Vec<T> {
    if (divisor === 0n) return V.zero();
    const U = V.Unsigned;
    const size = divisor < 0n ? -divisor : divisor;
    const [high, low] = [Number((size - 1n) >> 32n), Number((size - 1n) & 0xffffffffn)];
    const shift = high > 0 ? 64 - Math.clz32(high) : 32 - Math.clz32(low);
    const excess = (1n << BigInt(shift)) - size;
    const n = V.reinterpret(V.abs(a), U);
    const byProduct = () => {
      const estimate = U.mulHigh(n, U.splat(toElement(U, (excess << BigInt(V.bits)) / size + 1n)));
      return U.shiftRight(U.add(estimate, U.shiftRight(U.sub(n, estimate), 1)), shift - 1);
    };
    const quotient = U.reinterpret(excess === 0n ? U.shiftRight(n, shift) : byProduct(), V);
    if (!V.isSigned) return quotient;
    const sign = V.shiftRight(divisor < 0n ? V.not(a) : a, V.bits - 1);
    return V.sub(V.xor(quotient, sign), sign);
  }

primitives:
  - name: div
    summary: The quotient. For integers it truncates, and is 0 for a zero divisor.
    types: all
    params: { a: register, b: register }
    returns: register
    priority: 1
    reference:
      - { types: ints, lane: "b === 0n ? 0n : a / b" }
      - { types: floats, lane: a / b }
    examples:
      - { types: signed, args: [[-7, 7], [2, 0]], result: [-3, 0] }
      - { types: i32, args: [[-2147483648], [-1]], result: [-2147483648] }
    portable: |
      if (V.isFloat) return mapLanes2(V, a, b, (x, y) => x / y);
      if (V.bits === 64 || V.lanes === 1) return mapLanes2(V, a, b, (x, y) => (y ? x / y : y));
      return V.zeroUnless(V.notEqual(b, V.zero()), divideAsFloats(V, a, b));

  - name: div
    functor: divElement
    summary: Divides each lane by one element. For integers, a constant one costs a multiplication.
    types: all
    params: { a: register, b: element }
    returns: register
    reference:
      - { types: ints, lane: "b === 0n ? 0n : a / b" }
      - { types: floats, lane: "a / b" }
    portable: |
      if (!V.isFloat && V.lanes > 1 && isConstant(b)) return divideByConstant(V, a, BigInt(b));
      return V.div(a, V.splat(b));

  - name: mod
    summary: The remainder, with the sign of `a`. For a zero divisor, integers give 0 and floats NaN.
    types: all
    params: { a: register, b: register }
    returns: register
    priority: 1
    reference:
      - { types: ints, lane: "b === 0n ? 0n : a % b" }
      - { types: floats, lane: a % b }
    examples:
      - { types: signed, args: [[-7, 7], [2, 0]], result: [-1, 0] }
      - { types: floats, args: [[5.5, -4], [2, 2]], result: [1.5, "-0"] }
    portable: |
      if (V.isFloat && f64.lanes === 1) return mapLanes2(V, a, b, (x, y) => x % y);
      if (V.type === "f64") return remainderOfDoubles(a, b);
      if (V.type === "f32") {
        return f64.narrow(remainderOfDoubles(V.widenLow(a), V.widenLow(b)), remainderOfDoubles(V.widenHigh(a), V.widenHigh(b)));
      }
      if (V.bits === 64 || V.lanes === 1) return mapLanes2(V, a, b, (x, y) => (y ? x % y : y));
      return V.zeroUnless(V.notEqual(b, V.zero()), V.negMulAdd(divideAsFloats(V, a, b), b, a));

  - name: mod
    functor: modElement
    summary: The remainder of each lane by one element.
    types: all
    params: { a: register, b: element }
    returns: register
    reference:
      - { types: ints, lane: "b === 0n ? 0n : a % b" }
      - { types: floats, lane: a % b }
    portable: |
      if (V.isFloat || V.lanes === 1 || !isConstant(b)) return V.mod(a, V.splat(b));
      return BigInt(b) === 0n ? V.zero() : V.negMulAdd(V.divElement(a, b), V.splat(b), a);
