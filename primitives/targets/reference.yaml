target: reference
summary: The meaning of every primitive, in plain TypeScript. Uncompiled kernels run on it.
language: typescript
rank: 0
bits: 128
representation: { register: object, mask: object, imask: object }

helpers:
  bitLength: |
    function bitLength(value: bigint, bits: number): number {
      const unsigned = BigInt.asUintN(bits, value);
      return unsigned === 0n ? 0 : unsigned.toString(2).length;
    }
  # Combines the two halves lane by lane, again and again, rounding each step as the element type does.
  pairwise: |
    function pairwise<L extends Lane>(V: TypeFacts<ElementType>, lanes: readonly L[], combine: (a: L, b: L) => L): L {
      if (lanes.length === 1) return lanes[0];
      const half = lanes.length / 2;
      const combined = lanes.slice(0, half).map((lane, index) => toLane(V.type, combine(lane, lanes[half + index])) as L);
      return pairwise(V, combined, combine);
    }
  rotateBits: |
    function rotateBits(value: bigint, left: bigint, bits: number): bigint {
      const unsigned = BigInt.asUintN(bits, value);
      const count = left & BigInt(bits - 1);
      return (unsigned << count) | (unsigned >> (BigInt(bits) - count));
    }
  toBits: |
    function toBits(V: TypeFacts<ElementType>, lane: Lane): bigint {
      if (typeof lane === "bigint") return BigInt.asUintN(V.bits, lane);
      if (V.bits === 32) return BigInt(new Uint32Array(Float32Array.of(lane).buffer)[0]);
      return new BigUint64Array(Float64Array.of(lane).buffer)[0];
    }
  fromBits: |
    function fromBits(V: TypeFacts<ElementType>, bits: bigint): Lane {
      if (!V.isFloat) return bits;
      if (V.bits === 32) return new Float32Array(Uint32Array.of(Number(BigInt.asUintN(32, bits))).buffer)[0];
      return new Float64Array(BigUint64Array.of(bits).buffer)[0];
    }
  # The value, or the nearest limit of the type if it lies beyond one.
  saturate: |
    function saturate(V: TypeFacts<ElementType>, value: Lane): Lane {
      return value < V.minValue ? V.minValue : value > V.maxValue ? V.maxValue : value;
    }
  # Integers wrap, and a float saturates on its way to an integer.
  converted: |
    function converted(to: TypeFacts<ElementType>, value: Lane): Lane {
      return typeof value === "number" ? saturate(to, value) : value;
    }
  # A vector of `bits`-wide lanes, each with the sum of the terms that lie in it.
  sumGroups: |
    function sumGroups(V: TypeFacts<ElementType>, bits: number, terms: readonly bigint[]): bigint[] {
      const size = Math.min(V.lanes, bits / V.bits);
      const starts = V.laneIndexes.filter((lane) => lane % size === 0);
      return starts.map((start) => terms.slice(start, start + size).reduce((sum, term) => sum + term));
    }
  saturateToHalf: |
    function saturateToHalf(V: TypeFacts<ElementType>, value: bigint): Lane {
      const half = BigInt(V.bits / 2);
      return saturate({ ...V, minValue: BigInt(V.minValue) >> half, maxValue: BigInt(V.maxValue) >> half }, value);
    }
  # Writes in order, but nothing at all if one of the indexes is outside the array.
  writeAll: |
    function writeAll(array: Memory<Lane>, writes: readonly (readonly [index: number, value: Lane])[]): void {
      for (const [index] of writes) array.get(index);
      for (const [index, value] of writes) array.set(index, value);
    }
  # V8's own `**` is off by hundreds of ULP where a base near 1 has an exponent beyond 2³¹.
  accuratePower: |
    function accuratePower(x: number, y: number): number {
      const excess = Math.abs(x) - 1;
      if (!(Math.abs(y) > 2 ** 31 && excess !== 0 && Math.abs(y * excess) < 800)) return x ** y;
      // y ln |x| is the exact product of the two heads, plus a little.
      const [yHead, excessHead] = [Math.fround(y), Math.fround(excess)];
      const rest = (y - yHead) * excess + yHead * (excess - excessHead) - y * excess * excess * (1 / 2 - excess / 3);
      const root = Math.exp((yHead * excessHead) / 2);
      return Math.sign(x) ** y * root * (root + root * Math.expm1(rest));
    }
  # The value of a 16-bit float with that many bits of fraction.
  fromShortFloat: |
    function fromShortFloat(bits: bigint, fractionBits: number): number {
      const [unit, size] = [2 ** fractionBits, Number(bits & 0x7fffn)];
      const [exponent, fraction, bias] = [Math.floor(size / unit), size % unit, 0x4000 / unit - 1];
      const finite = (exponent > 0 ? 1 + fraction / unit : (2 * fraction) / unit) * 2 ** (exponent - bias);
      const magnitude = exponent <= 2 * bias ? finite : fraction === 0 ? Infinity : NaN;
      return bits & 0x8000n ? -magnitude : magnitude;
    }
  toShortFloat: |
    function toShortFloat(value: number, fractionBits: number): number {
      const unit = 2 ** fractionBits;
      const [infinity, least] = [0x8000 - unit, 2 - 0x4000 / unit];
      if (Number.isNaN(value)) return infinity + unit / 2;
      let exponent = least;
      while (exponent < 128 && Math.abs(value) >= 2 ** (exponent + 1)) exponent++;
      const steps = (Math.abs(value) / 2 ** exponent) * unit;
      const rounded = steps % 1 === 0.5 ? 2 * Math.round(steps / 2) : Math.round(steps);
      return Math.min((exponent - least) * unit + rounded, infinity) + (value < 0 || Object.is(value, -0) ? 0x8000 : 0);
    }
  # The value with its digits of `size` bits in the opposite order.
  reverseDigits: |
    function reverseDigits(value: bigint, bits: number, size: number): bigint {
      let reversed = 0n;
      for (let at = 0; at < bits; at += size) reversed = (reversed << BigInt(size)) | BigInt.asUintN(size, value >> BigInt(at));
      return reversed;
    }
  carrylessProduct: |
    function carrylessProduct(a: bigint, b: bigint): bigint {
      let product = 0n;
      for (let bit = 1n; bit <= b; bit <<= 1n) if (b & bit) product ^= a * bit;
      return product;
    }
  # `[m, e]` with x = m 2ᵉ and a magnitude of `m` from ½ to below 1. Zero and what is not finite give `[x, 0]`.
  fractionAndExponent: |
    function fractionAndExponent(x: number): [number, number] {
      let [fraction, exponent] = [x, 0];
      if (x === 0 || !Number.isFinite(x)) return [x, 0];
      for (; Math.abs(fraction) >= 1; exponent++) fraction /= 2;
      for (; Math.abs(fraction) < 0.5; exponent--) fraction *= 2;
      return [fraction, exponent];
    }
  # Only the last multiplication can round.
  scaledByPowerOfTwo: |
    function scaledByPowerOfTwo(x: number, n: number): number {
      const [fraction, own] = fractionAndExponent(x);
      const exponent = Math.max(-1200, Math.min(own + n, 1200));
      return fraction * 2 ** (exponent >> 1) * 2 ** (exponent - (exponent >> 1));
    }
