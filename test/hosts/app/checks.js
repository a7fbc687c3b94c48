// What every host must get right. Each check gives what it saw, and what plain JavaScript says.

/** Several blocks of the scratch area, and no multiple of any vector. */
const LENGTH = 20_011;

const filled = (Type, valueAt, length = LENGTH) => Type.from({ length }, (_, i) => valueAt(i));
const a = filled(Float32Array, (i) => (i % 13) - 6);
const b = filled(Float32Array, (i) => (i % 7) - 2);
const bytes = filled(Uint8Array, (i) => i * 37);
const plainDot = a.reduce((sum, x, i) => sum + x * b[i], 0);

function isClose(values, meaning) {
  return values.every((value, i) => Math.abs(value - meaning(a[i])) <= 1e-6 * meaning(a[i]));
}

function thrownBy(call) {
  try {
    call();
  } catch (thrown) {
    return thrown.name;
  }
}

export const ARRAY_CHECKS = {
  add: ({ add }) => [add(a, b), a.map((x, i) => x + b[i])],
  dot: ({ dot }) => [dot(a, b), plainDot],
  exp: ({ exp }) => [isClose(exp(a), Math.exp), true],
  cast: ({ cast }) => [cast(a, Int16Array), Int16Array.from(a)],
  countEqual: ({ countEqual }) => [countEqual(bytes, 37), bytes.filter((x) => x === 37).length],
  filterBetween: ({ filterBetween }) => [filterBetween(a, -1, 2), a.filter((x) => x >= -1 && x <= 2)],
  "sum of bytes": ({ sum }) => [sum(bytes), bytes.reduce((total, x) => total + x)],
  "sum of bigints": ({ sum }) => [sum(new BigInt64Array(LENGTH).fill(2n ** 40n)), BigInt(LENGTH) * 2n ** 40n],
  "a scalar and a mask": ({ mul, greaterThan }) => [
    mul(a, 3, { out: b.slice(), where: greaterThan(a, 0) }),
    a.map((x, i) => (x > 0 ? 3 * x : b[i])),
  ],
  "an overlapping `out`": ({ mul }) => {
    const x = a.slice();
    return [mul(x.subarray(0, -1), 2, { out: x.subarray(1) }), a.slice(0, -1).map((value) => 2 * value)];
  },
  "a reversed view": ({ sum }) => [
    sum({ data: a, shape: [100], stride: [-2], offset: 198 }),
    a.slice(0, 199).reduce((total, x, i) => total + (i % 2 === 0 ? x : 0), 0),
  ],
  alloc: ({ add, alloc, free }) => {
    const own = alloc(Float32Array, LENGTH);
    own.set(a);
    free(alloc(Uint8Array, 2 ** 27));
    return [add(own, own, { out: own }), a.map((x) => 2 * x)];
  },
  "mixed types": ({ add }) => [thrownBy(() => add(a, a, { out: bytes })), "TypeError"],
};

export const KERNEL_CHECKS = {
  "kernel with a fold": ({ dot }) => [dot(a, b), plainDot],
  "kernel that writes": ({ brighten }) => {
    const pixels = bytes.slice();
    brighten(pixels, 100);
    return [pixels, bytes.map((x) => Math.min(x + 100, 255))];
  },
  "kernel with apply, on an array from alloc": ({ softplus }, { alloc }) => {
    const out = alloc(Float32Array, LENGTH);
    softplus(out, a);
    return [isClose(out, (x) => Math.log1p(Math.exp(x))), true];
  },
  "kernel of bigints": ({ total }) => [total(filled(BigInt64Array, BigInt, 101)), 5050n],
  "kernel out of range": ({ at }) => [thrownBy(() => at(a, LENGTH)), "RangeError"],
  "kernel with a wrong argument": ({ dot }) => [thrownBy(() => dot(a, bytes)), "TypeError"],
};

function outcomeOf(check) {
  try {
    const [seen, expected] = check().map((value) => `${value?.constructor.name} ${value}`);
    return seen === expected ? "ok" : `${seen.slice(0, 80)} instead of ${expected.slice(0, 80)}`;
  } catch (thrown) {
    return `threw ${thrown}`;
  }
}

/** Runs the checks of `/array`, and those of the compiled kernels if there are any. */
export function report(array, kernels) {
  const checks = [
    ...Object.entries(ARRAY_CHECKS).map(([name, check]) => [name, () => check(array)]),
    ...Object.entries(kernels ? KERNEL_CHECKS : {}).map(([name, check]) => [name, () => check(kernels, array)]),
  ];
  return {
    outcomes: Object.fromEntries(checks.map(([name, check]) => [name, outcomeOf(check)])),
    targets: [array.dot, kernels?.dot].flatMap((compiled) => compiled?.target ?? []),
  };
}
