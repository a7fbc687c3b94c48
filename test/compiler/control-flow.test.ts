import { beforeAll, test } from "vitest";
import { compile, expectSameAsSource } from "../support/kernels.js";

const BODIES = {
  "nested loops with labels": `
    let sum = 0;
    outer: for (let i = 0; i < n; i++) {
      let j = 0;
      do {
        if (j === 3) continue outer;
        if (i * j > 10) break outer;
        if (j === 1) continue;
        sum += i + j;
      } while (++j < i);
    }
    return sum;`,
  "a switch that falls through": `
    let x = 0;
    switch (n) {
      case 1: x += 1;
      default: x += 10;
      case 2: x += 100; break;
      case 3: return -1;
    }
    return x;`,
  "a call that never returns, in place of a value": `
    function fail(): never { throw new TypeError("No."); }
    const whole = (): int => fail();
    function weight(mode: int): int { switch (mode) { case 0: return 5; default: return fail(); } }
    const pair = (mode: int): [number, number] => (mode === 0 ? [1, 2] : fail());
    let x = weight(0);
    if (n === 0) x = 1 + 2 * weight(1);
    if (n === 1) for (const item of pair(1)) x += item;
    if (n === 2) i32.map(a, a, (v) => i32.add(v, whole()));
    if (n === 3) x = f32.reduce(Float32Array.of(1), 0, fail, fail);
    const orWeight = (k: int = weight(1)) => k;
    return n === 4 ? orWeight() + a[pair(1)[0]] : x;`,
  "operands in order": "let i = n; const bump = () => (i += 10); a[i++ & 3] = i; return i + bump() * i++ - i;",
  "short circuits":
    "let calls = 0; const hit = () => ++calls > 0; if ((n > 2 && hit()) || (n < 1 && hit())) calls += 10; return calls;",
  "returns from inside a helper's loop": `
    function find(x: number): number {
      for (let i = 0; i < a.length; i++) if (a[i] === x) return i;
      return -0.5;
    }
    return find(n) + find(n + 1);`,
  shadowing: "let x = n; { const x = 5; a[0] = x; } for (let x = 0; x < 2; x++) a[x + 1] = x; x++; return x;",
  tuples: "let [p, q] = [0, 1]; for (let i = 0; i < n; i++) [p, q] = [q, p + q]; return p;",
  "a constant table": "const weights = [1, 2.5, -3, 4]; return weights[n & 3];",
  "a variable declared before its value": "let x: number; if (n > 2) x = 1; else x = 0.5; return x;",
  "an error of its own": 'a[0] = 9; if (n > 2) throw new TypeError("Too many."); return n;',
  "logical assignment":
    "let x = n; x &&= x - 1; x ||= 7; a[n & 3] &&= 9; a[0] ??= 5; let y = n > 1; y ||= ++x > 7; return y ? x : -x;",
  "a fallback for an index out of range":
    "return (a[n] ?? 0.5) + (a[n - 2] ?? -9) + (a[n / 2] ?? 100) + ([1, 2][n] ?? 3);",
  "one fallback for several elements": "return (a[n] ?? a[n - 4] ?? 7) + ((n > 2 ? a[n] : a[n - 1]) ?? 50);",
  "a helper that declares its `this`": "function g(this: void, x = 1, y = 2) { return 10 * x + y; } return g(n);",
  "a function that is declared in another clause":
    "function g() { return 1; } switch (n) { case 0: function g() { return 2; } break; case 1: return g(); } return g();",
  "declarations after a call that throws":
    "const fail = (): number => { throw new RangeError(); }; if (n > 3) { const x = fail(), y = x; return y; } return n;",
  "a fallback for an index past 32 bits": "let far = n * 65536 * 65536; far++; return (a[far] ?? 0.5) + far;",
  "logic as a statement": "let x = 0; n > 1 && x++; n > 2 || (a[0] = 0); n & 1 ? x++ : void a[1]++; return x;",
  "a swap of elements": "[a[0], a[n & 3]] = [a[n & 3], a[0]]; const [first, , third] = a; return first * 10 + third;",
  "nested patterns": `
    const [p, [q, r = 5], ...rest] = [n, [2] as [number, number?], 3, 4] as const;
    let s = 0, t = 0;
    [s, [t]] = [rest[1], [p]];
    return s + t * q + r + rest.length;`,
  "members by destructuring": `
    const { splat, sqrt, extract, mul: times } = f32, { abs, PI } = Math, { length } = a;
    return extract(sqrt(times(splat(n), splat(n))), 0) + abs(-PI) + length;`,
  "a tuple in a variable": `
    const step = ([p, q]: [number, number]): [number, number] => [q, p + q / 2];
    let state: [number, number] = [0, 1];
    const start = state;
    for (let i = 0; i < n; i++) state = step(state);
    return state[0] + start[1];`,
  "a tuple whose items change, seen through every name for it": `
    const sums = [0, 0, 0], same = sums, copy = [...sums];
    const bump = (t: number[], k: number) => { t[k] += 0.5; };
    for (const x of a) sums[(x + n) % 3] += x;
    bump(same, 1);
    return sums[0] * 100 + same[1] * 10 + sums[n % 3] + copy[1];`,
  "accumulators in loops that unroll": `
    const acc = Array.from({ length: 2 }, () => [i32.zero(), i32.zero()]);
    for (let i = 0; i < n; i++)
      for (let r = 0; r < 2; r++) for (let c = r; c < 2; c += 1) acc[r][c] = i32.add(acc[r][c], i32.splat(i + r * c));
    return acc.map((row) => row.reduce((sum, v) => sum * 7 + i32.extract(v, 0), 1)).reduce((p, q) => p - q);`,
  "a loop over the lanes": `
    let most = 0;
    for (let lane = 0; lane < i32.lanes; lane++) {
      if (lane > n) break;
      most = Math.max(most, i32.extract(i32.splat(n), lane));
    }
    return most;`,
  "a loop over arrays":
    "const rows = [a, a]; for (let k = 0; k < rows.length; k++) rows[k][k] += n; return rows[n & 1][0];",
  "optional parameters and composed functions": `
    const scale = (x: number, by?: number, flip?: boolean) => (flip ? -x : x) * (by ?? 2);
    const compose = (f: (x: number) => number, g: (x: number) => number) => (x: number) => f(g(x));
    return compose(compose(scale, Math.sqrt), (x) => scale(x, -3, true))(n);`,
  "every count of arguments to Math":
    "return Math.hypot() + Math.hypot(-n) + Math.hypot(3, 4, 12) + Math.max(n) + (Number.isSafeInteger(n * 2 ** 51) ? 1 : 0);",
  "module constants that are computed": "return CRC[n * 20] + SQUARES[n] + STEPS + f32.extract(HALF, 0) + SHIFT;",
};

const CONSTANTS = `
  const CRC = Uint32Array.from({ length: 256 }, (_, byte) => {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
    return crc;
  });
  const SQUARES = Array.from({ length: 10 }, (_, i) => i * i);
  function collatz(x: number) { let steps = 0; for (; x > 1; steps++) x = x % 2 ? 3 * x + 1 : x / 2; return steps; }
  const [STEPS, SHIFT] = [collatz(27), CRC[1] & 7];
  const HALF = f32.div(f32.splat(1), 2);`;

let kernels;
beforeAll(async () => {
  const exported = Object.values(BODIES).map(
    (body, id) => `export function run${id}(a: Int32Array, n: int): number {${body}}`,
  );
  kernels = await compile([CONSTANTS, ...exported].join("\n"));
});

test.each(Object.keys(BODIES).map((name, id) => [name, id]))("%s", (_, id) => {
  expectSameAsSource(
    kernels,
    `run${id}`,
    [0, 1, 2, 3, 4, 9].map((n) => [Int32Array.of(4, 3, 2, 1), n]),
  );
});

test("long lists and long chains of values compile", async () => {
  const long = await compile(
    `const MANY = Array.from({ length: 4000 }, (_, i) => i);
    export const most = (x: number) => Math.max(x, ...MANY);
    export function chained(x: number): number {
      let sum = 0;
      for (let i = 0; i < 2; i++) sum += Math.exp(MANY.reduce((v) => -v, x));
      return sum;
    }`,
    { targets: "scalar" },
  );
  for (const name of ["most", "chained"]) expectSameAsSource(long, name, [[1], [5000]], ["scalar"]);
});

test("a table of lane indexes from one build does not turn up in the next", async () => {
  await compile("export const f = (n: int) => i16.laneIndexes[n];", { targets: "scalar" });
  const next = await compile("export const f = (n: int) => [5, 6][n] + i16.laneIndexes[n];", { targets: "scalar" });
  expectSameAsSource(next, "f", [[0]], ["scalar"]);
});
