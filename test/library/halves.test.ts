import { beforeAll, describe, expect, test } from "vitest";
import { compile, TARGETS } from "../support/kernels.js";
import { IS_THOROUGH, NATIVE_TARGETS } from "../support/native.js";

const EVERYWHERE = [...TARGETS, ...(IS_THOROUGH ? NATIVE_TARGETS : [])];

const kernelsOf = (format) => `
  export function load${format}(out: Float32Array, bits: Uint16Array): void {
    for (let i = 0; i < out.length; i += f32.lanes) f32.store(out, i, f32.load${format}(bits, i));
  }
  export function store${format}(bits: Uint16Array, a: Float32Array): void {
    for (let i = 0; i < a.length; i += f32.lanes) f32.store${format}(bits, i, f32.load(a, i));
  }`;

let kernels;
beforeAll(async () => {
  kernels = await compile(kernelsOf("F16") + kernelsOf("BF16"), { targets: EVERYWHERE });
});

const EVERY = Uint16Array.from({ length: 65536 }, (_, bits) => bits);
const neighbour = (x, step) =>
  new Float32Array(Uint32Array.of(new Uint32Array(Float32Array.of(x).buffer)[0] + step).buffer)[0];

describe.each([
  { format: "F16", infinity: 0x7c00, unit: 1024, least: 2 ** -24 },
  { format: "BF16", infinity: 0x7f80, unit: 128, least: 2 ** -133 },
])("$format", ({ format, infinity, unit, least }) => {
  // Counts up from 0, doubling the step with each exponent. The last is where the next finite number would be.
  const sizes = [0];
  for (let bits = 0; bits < infinity; bits++)
    sizes.push(sizes[bits] + least * 2 ** Math.max(0, Math.floor(bits / unit) - 1));
  const everywhere = (name) => EVERYWHERE.map((target) => [target, kernels.compiled[name].on(target)]);

  test("each of the 65,536 values loads exactly", () => {
    const sizeOf = (bits) => (bits < infinity ? sizes[bits] : bits === infinity ? Infinity : NaN);
    for (const [target, load] of everywhere(`load${format}`)) {
      const out = new Float32Array(EVERY.length);
      load(out, EVERY);
      const wrong = out.findIndex((x, bits) => !Object.is(x, (bits < 0x8000 ? 1 : -1) * sizeOf(bits & 0x7fff)));
      expect(wrong, target).toBe(-1);
    }
  });

  test("each value, each tie and the floats beside it store to the nearest, with ties to even", () => {
    const positive = sizes.slice(0, -1).flatMap((size, bits) => {
      const tie = (size + sizes[bits + 1]) / 2;
      return [
        [size, bits],
        [neighbour(tie, -1), bits],
        [tie, bits + (bits & 1)],
        [neighbour(tie, 1), bits + 1],
      ];
    });
    positive.push([Infinity, infinity], [3.4e38, infinity], [1e-45, 0], [0, 0]);
    const cases = [
      ...positive,
      ...positive.map(([x, bits]) => [-x, bits | 0x8000]),
      ...Array(8).fill([NaN, infinity + unit / 2]),
    ];
    const values = Float32Array.from(cases, ([x]) => x);
    new Uint32Array(values.buffer).set([0x7f800001, 0xffffffff, 0xffc00000], values.length - 3);
    for (const [target, store] of everywhere(`store${format}`)) {
      const bits = new Uint16Array(cases.length);
      store(bits, values);
      expect(
        cases.find(([, expected], i) => bits[i] !== expected),
        target,
      ).toBeUndefined();
    }
  });
});
