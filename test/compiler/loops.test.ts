import { beforeAll, describe, expect, test } from "vitest";
import { describeLoops } from "../../generator/cli/build-report.js";
import { compile, expectSameAsSource, observe, TARGETS, tryBuild } from "../support/kernels.js";
import { NATIVE_TARGETS } from "../support/native.js";

const PARAMETERS = {
  bytes: "out: Uint8Array, a: Uint8Array, k: number",
  pixels: "out: Uint8ClampedArray, a: Uint8ClampedArray, k: number",
  samples: "out: Int16Array, a: Int16Array, k: number",
  floats: "out: Float32Array, a: Float32Array, k: number",
};
const CLASSES = { bytes: Uint8Array, pixels: Uint8ClampedArray, samples: Int16Array, floats: Float32Array };
const EACH = "for (let i = 0; i < a.length; i++)";

// The kind of arrays, the lanes on simd128, and the body.
const IN_LANES = {
  "a `while` loop": ["floats", 4, "let i = 0; while (i < a.length) { out[i] = a[i] * k; i++; }"],
  "a loop that counts down": ["samples", 8, "for (let i = a.length; i--; ) out[i] = a[a.length - 1 - i];"],
  "a limit that is infinite": ["floats", 4, "for (let i = 0; i < Infinity && i < a.length; i++) out[i] = a[i];"],
  "`fill`": ["bytes", 16, "out.fill(k);"],
  "`reduce` to an exact sum": ["samples", 8, "return a.reduce((sum, x) => sum + x * x, k);"],
  "`indexOf`": ["floats", 4, "return a.indexOf(k);"],
  "a clamped store of a quotient": ["pixels", 16, `${EACH} out[i] = (a[i] * k) / 2;`],
  "a quotient and a remainder by constants": [
    "bytes",
    16,
    `${EACH} out[i] = (((a[i] * a[i] + 127) / 255) | 0) + (a[i] % 7);`,
  ],
  "a rounded store that wraps": ["samples", 8, `${EACH} out[i] = Math.round(a[i] * 1.5 * k);`],
  "`continue`": ["bytes", 16, `${EACH} { if (a[i] < k) continue; out[i] = a[i] >> 1; }`],
  "an error after some writes": [
    "bytes",
    16,
    `${EACH} { out[i] = a[i]; if (a[i] === 200) throw new TypeError("No."); }`,
  ],
  "a filter": ["floats", 4, `let kept = 0; ${EACH} if (a[i] > k) out[kept++] = a[i]; return kept;`],
  "several totals": [
    "bytes",
    16,
    `let n = 0, top = -1, bits = 0; for (const x of a) { if (x > k) n++; top = Math.max(top, x); bits ^= x; } return n * 1e6 + top * 1e3 + bits;`,
  ],
  "forty counts in a row": [
    "bytes",
    16,
    `let n = 0; for (const x of a) { ${Array.from({ length: 40 }, (_, bound) => `if (x > ${6 * bound}) n += x;`).join(" ")} } return n;`,
  ],
  "the place of the greatest": ["floats", 4, `let best = 0; ${EACH} if (a[i] > a[best]) best = i; return best;`],
  "the element before": ["samples", 8, `let last = k; ${EACH} { out[i] = a[i] - last; last = a[i]; } return last;`],
  "a guarded neighbour": ["floats", 4, `${EACH} out[i] = i > 0 ? a[i] - a[i - 1] : 0;`],
  "a clamped neighbour": ["bytes", 16, `${EACH} out[i] = a[Math.min(i + 3, a.length - 1)];`],
  "three fields of four": [
    "pixels",
    16,
    "for (let i = 0; i + 3 < a.length; i += 4) for (let c = 0; c < 3; c++) out[i + c] = a[i + 2 - c];",
  ],
  "a constant table": ["bytes", 16, `${EACH} out[i] = "0123456789abcdef".charCodeAt(a[i] & 15);`],
  "an outer loop around a float sum": [
    "floats",
    4,
    "for (let i = 20; i < a.length - 20; i++) { let sum = 0; for (let j = i - 20; j <= i + 20; j++) sum += a[j]; out[i] = sum; }",
  ],
  "an inner loop that each lane leaves on its own": [
    "bytes",
    16,
    `${EACH} { let [x, n] = [a[i], 0]; while (x > 1) { x = x >> 1; n++; } out[i] = n; }`,
  ],
};

const SCALAR = {
  "may end after an inner loop whose length depends on the elements; test that first, if you can": `${EACH} { let x = a[i]; while (x < 50) x *= 2; out[i] = x; if (x > k) break; }`,
  "adds floats to `sum` in order; allow reordering with @fastMath":
    "let sum = 0; for (const x of a) sum += x; return sum;",
  "calls `Math.exp`, whose vector form may differ in the last bits; allow that with @fastMath": `${EACH} out[i] = Math.exp(a[i]);`,
  "needs `y` from the round before": `let y = 0; ${EACH} out[i] = y = y / 2 + a[i];`,
  "reads elements of `out` that earlier rounds may have written; write to another array":
    "for (let i = 1; i < out.length; i++) out[i] += out[i - 1];",
  "writes to the same element of `out` in every round; keep it in a variable until the loop ends": `${EACH} out[0] += a[i];`,
  "writes to elements of `out` that are not side by side": `${EACH} out[a[i] & 7] = 1;`,
};

const kernelFor = (name, kind, body) => `export function ${name}(${PARAMETERS[kind]}) { ${body} }`;
const LENGTHS = [0, 1, 15, 16, 17, 64, 100, 333];
const ramp = (Class, length) => Class.from({ length }, (_, i) => (((i * 7919) % 509) - 200) / (i % 5 ? 1 : 4));

describe("plain loops", () => {
  const targets = [...TARGETS, ...NATIVE_TARGETS.slice(0, 1)];
  let kernels;
  beforeAll(async () => {
    const sources = [
      ...Object.values(IN_LANES).map(([kind, , body], id) => kernelFor(`lanes${id}`, kind, body)),
      ...Object.values(SCALAR).map((body, id) => kernelFor(`scalar${id}`, "floats", body)),
      `const total = (a: Float32Array) => { let sum = 0; for (const x of a) sum += Math.exp(x); return sum; };`,
      "/** @fastMath */ export function fast(a: Float32Array) { return total(a); }",
      "export function sumOfWords(a: Uint32Array) { let sum = 0; for (const x of a) sum += x; return sum; }",
      "export function common(out: Int16Array, a: Int16Array, b: Int16Array) { let [i, j, n] = [0, 0, 0]; while (i < a.length && j < b.length) { if (a[i] < b[j]) i++; else if (a[i] > b[j]) j += 2; else { out[n++] = a[i]; i++; j++; } } return n * 1e6 + i * 1e3 + j; }",
      "export function count(a: Uint8Array) { let n = 0; for (const x of a) if (x === 255) n++; return n; }",
      "export function corner(a: Uint8Array, w: number, y: number) { let sum = 0; for (let x = 0; x < 40; x++) sum += a[y * w + x]; return sum; }",
    ];
    kernels = await compile(sources.join("\n"), { targets });
  });
  const loopOf = (name) => kernels.loops.find(({ kernel }) => kernel === name);

  describe.each(Object.entries(IN_LANES).map(([name, row], id) => [name, `lanes${id}`, row]))(
    "%s",
    (_, name, [kind, lanes]) => {
      const Class = CLASSES[kind];

      test("runs in lanes, with JavaScript's results", () => {
        expect(loopOf(name).lanes.simd128).toBe(lanes);
        const calls = LENGTHS.flatMap((length) =>
          [3, -0, 0.5, NaN, 1e10].map((k) => [new Class(length).fill(9), ramp(Class, length), k]),
        );
        expectSameAsSource(kernels, name, calls, targets);
      });

      test("gives them for arrays that overlap", () => {
        const overlapping = (run, shift) => {
          const whole = ramp(Class, 300);
          const result = observe(() => run(whole.subarray(50 + shift, 250 + shift), whole.subarray(50, 250), 3), []);
          return { result, whole };
        };
        for (const target of targets)
          for (const shift of [-50, -1, 0, 1, 4, 17, 50])
            expect(overlapping(kernels.compiled[name].on(target), shift), `${shift} on ${target}`).toEqual(
              overlapping(kernels.uncompiled[name], shift),
            );
      });
    },
  );

  test.each(Object.keys(SCALAR).map((reason, id) => [reason, `scalar${id}`, id]))(
    "a loop that %s says so",
    (reason, name, id) => {
      expect(loopOf(name)).toMatchObject({ lanes: {}, reason, line: 2 + Object.keys(IN_LANES).length + id });
    },
  );

  test("an access past the end throws after the writes before it", () => {
    for (const target of targets) {
      const out = new Float32Array(37);
      expect(() => kernels.compiled.lanes0.on(target)(out, new Float32Array(100).fill(2), 3)).toThrow(RangeError);
      expect(out).toEqual(new Float32Array(37).fill(6));
    }
  });

  test("a walk over two sorted arrays steps as its source does", () => {
    const sorted = (length) => ramp(Int16Array, length).sort();
    expectSameAsSource(
      kernels,
      "common",
      LENGTHS.map((length) => [new Int16Array(length), sorted(length), sorted(200)]),
      targets,
    );
  });

  test("totals stay exact past what their lanes hold", () => {
    for (const target of targets) {
      expect(kernels.compiled.sumOfWords.on(target)(new Uint32Array(1_500_000).fill(2 ** 32 - 1))).toBe(
        1_500_000 * (2 ** 32 - 1),
      );
      expect(kernels.compiled.count.on(target)(new Uint8Array(100_003).fill(255))).toBe(100_003);
    }
  });

  test("an index made of `number`s neither wraps nor rounds", () => {
    for (const target of targets) {
      const run = (w, y) => kernels.compiled.corner.on(target)(new Uint8Array(100).fill(1), w, y);
      expect([run(10, 6), run(0.5, 4)]).toEqual([40, 40]);
      for (const [w, y] of [
        [2 ** 16, 2 ** 16],
        [0.5, 3],
        [NaN, 0],
        [10, 7],
      ])
        expect(() => run(w, y)).toThrow(RangeError);
    }
  });

  test("`@fastMath` reaches the functions that it calls, and NaN and infinities still come through", () => {
    expect(loopOf("fast").lanes.simd128).toBe(4);
    const a = Float32Array.from({ length: 100_000 }, (_, i) => Math.sin(i));
    for (const target of targets) {
      const fast = kernels.compiled.fast.on(target);
      expect(fast(a) / kernels.uncompiled.fast(a)).toBeCloseTo(1, 5);
      expect([fast(a.with(7, NaN)), fast(a.with(7, Infinity))]).toEqual([NaN, Infinity]);
    }
  });

  test("in shared memory, the results are the same", () => {
    const name = `lanes${Object.keys(IN_LANES).indexOf("`continue`")}`;
    const expected = observe(kernels.uncompiled[name], [new Uint8Array(333), ramp(Uint8Array, 333), 100]).args[0];
    for (const target of targets) {
      const out = new Uint8Array(new SharedArrayBuffer(333));
      kernels.compiled[name].on(target)(out, ramp(Uint8Array, 333), 100);
      expect([...out]).toEqual([...expected]);
    }
  });

  test("`--loops` gives a line for each", () => {
    const lines = describeLoops(kernels);
    expect(lines[0]).toMatch(/kernels\.ts:2:\d+ in lanes0: .*4 lanes on .*relaxed and simd128$/);
    expect(lines).toContainEqual(expect.stringMatching(/ in scalar3: scalar: it needs `y` from the round before$/));
  });
});

test("`// @simd` makes it an error that a loop stays scalar", async () => {
  const { diagnostics } = await tryBuild(
    `export function good(a: Int32Array) {
      // @simd
      for (let i = 0; i < a.length; i++) a[i]++;
    }
    export function bad(a: Float32Array) {
      let sum = 0;
      // @simd
      for (const x of a) sum += x;
      return sum;
    }`,
    { targets: "scalar simd128" },
  );
  expect(diagnostics).toMatchObject([
    {
      severity: "error",
      code: "kernel/not-vectorized",
      message: expect.stringMatching(/on simd128: it adds floats .* @fastMath/),
      locations: [{ line: 9 }],
    },
  ]);
});
