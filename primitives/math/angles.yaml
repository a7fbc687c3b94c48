family: math-angles
helpers: |
  /** The angle n π/2 + r, up to whole turns, for r = head + tail and |r| at most about π/4. */
  type Reduced<T extends Float> = readonly [n: Vec<T>, head: Vec<T>, tail: Vec<T>];

  /** Cody and Waite's method. The first three products and the first two differences are exact. */
  function reduceAngle<T extends Float>(V: Simd<T>, x: Vec<T>): [angle: Reduced<T>, isHard: Mask<T>] {
    const [first, second, third, fourth] = ofType(V, HALF_PI_STEPS);
    const n = V.nearest(V.mul(x, 2 / Math.PI));
    const exact = V.mulAdd(n, V.splat(-second), V.mulAdd(n, V.splat(-first), x));
    const step = V.mul(n, third);
    const head = V.sub(exact, step);
    const tail = V.mulAdd(n, V.splat(-fourth), V.sub(V.sub(exact, head), step));
    // It fails where `n` has too many bits, and where `r` is so small that the error of the last part shows.
    const isLarge = V.greaterThan(V.abs(x), V.splat(ofType(V, [1e5, 2e8])));
    const isClose = V.lessThan(V.mul(V.abs(V.add(head, tail)), ofType(V, [2 ** 27, 2 ** 77])), V.abs(x));
    return [[n, head, tail], V.or(isLarge, isClose)];
  }

  /** `reduceAngle`, with the hard lanes done again one at a time. */
  function reduceAnyAngle<T extends Float>(V: Simd<T>, x: Vec<T>): Reduced<T> {
    const [easy, isHard] = reduceAngle(V, x);
    let [n, head, tail] = easy;
    const angles = V.zeroUnless(V.and(isHard, V.isFinite(x)), x);
    // A loop at run time, so that there is one copy of its body however many lanes there are.
    for (let lane = 0; lane < V.lanes; lane++) {
      const isLane = V.equal(V.iota(), V.splat(lane));
      const angle = V.reduceAdd(V.zeroUnless(isLane, angles));
      if (angle === 0) continue;
      const [quarters, high, low] = V.bits === 32 ? reduceHardSingle(angle) : reduceHardDouble(angle);
      n = V.select(isLane, V.splat(quarters), n);
      head = V.select(isLane, V.splat(high), head);
      tail = V.select(isLane, V.splat(low), tail);
    }
    return [n, head, tail];
  }

  // Payne and Hanek's method, in f64: multiply the angle by the digits of 2/π, exactly, and drop the whole turns.
  const DIGIT = 2 ** 24;

  /** Skips the digits whose products with the angle are whole turns. Gives the next index, and the angle at its scale. */
  function skipDigits(angle: number, precision: number): [int, number] {
    let index: int = 0;
    let scaled = angle / DIGIT;
    for (; Math.abs(scaled) >= 2 ** (precision + 1); index++) scaled /= DIGIT;
    return [index, scaled];
  }

  function withinTurn(quarters: number): number {
    return quarters - 4 * Math.trunc(quarters / 4);
  }

  function reduceHardSingle(angle: number): [number, number, number] {
    let [start, scaled] = skipDigits(angle, 24);
    let [quarters, fraction] = [0, 0];
    for (let index = start; index < start + 5; index++, scaled /= DIGIT) {
      const sum = fraction + withinTurn(scaled * TWO_OVER_PI[index]);
      const whole = Math.floor(sum + 0.5);
      quarters += whole;
      fraction = sum - whole;
    }
    const r = fraction * (Math.PI / 2);
    return [quarters, r, r - Math.fround(r)];
  }

  /** The leading 26 bits, and the rest. */
  function halves(x: number): [number, number] {
    const spread = x * (2 ** 27 + 1);
    const head = spread - (spread - x);
    return [head, x - head];
  }

  /** The rounded sum, and its error. */
  function twoSum(a: number, b: number): [number, number] {
    const sum = a + b;
    const fromB = sum - a;
    return [sum, a - (sum - fromB) + (b - fromB)];
  }

  function reduceHardDouble(angle: number): [number, number, number] {
    let [start, scaled] = skipDigits(angle, 53);
    let [quarters, fraction, error] = [0, 0, 0];
    for (let index = start; index < start + 9; index++, scaled /= DIGIT) {
      for (const half of halves(scaled)) {
        const [sum, lost] = twoSum(fraction, withinTurn(half * TWO_OVER_PI[index]));
        const whole = Math.floor(sum + 0.5);
        const [high, low] = twoSum(sum - whole, error + lost);
        quarters += whole;
        fraction = high;
        error = low;
      }
    }
    const [head, rest] = halves(fraction);
    const [first, second, third] = HALF_PI_STEPS[1];
    return [quarters, head * first, head * (second + third) + (rest + error) * (Math.PI / 2)];
  }
