import { readFileSync } from "node:fs";
import binaryen from "binaryen";
import { beforeAll, describe, expect, test } from "vitest";
import { compile, TARGETS } from "../support/kernels.js";
import { kernelsOf } from "../support/manual.js";
import { THOROUGH_TARGETS } from "../support/native.js";

const PLAIN = [
  ["Square", 2, "f32.mul(x, x)"],
  ["Inverse", -1, "f32.div(f32.splat(1), x)"],
  ["Same", 1, "x"],
  ["One", 0, "f32.splat(1)"],
  ["Root", 0.5, "f32.select(f32.equal(x, f32.splat(-Infinity)), f32.splat(Infinity), f32.abs(f32.sqrt(x)))"],
];

const mapping = (name, body) => `export function ${name}(out: Float32Array, a: Float32Array): void {
  f32.map(out, a, (x) => ${body});
}
`;

const SOURCE = [
  kernelsOf("docs/math.md"),
  mapping("exp", "f32.exp(x)"),
  mapping("sin", "f32.sin(x)"),
  mapping("powSelf", "f32.pow(x, x)"),
  ...PLAIN.flatMap(([name, exponent, plain]) => [
    mapping(`plain${name}`, plain),
    mapping(`element${name}`, `f32.pow(x, ${exponent})`),
    mapping(`splat${name}`, `f32.pow(x, f32.splat(${exponent}))`),
  ]),
];

let built;
beforeAll(async () => {
  built = await compile(SOURCE.join(""), { targets: [...TARGETS, ...THOROUGH_TARGETS].join(), emit: true });
});

describe.each(["reference", ...TARGETS, ...THOROUGH_TARGETS])("on %s", (target) => {
  function run(name, values) {
    const out = new Float32Array(values.length);
    const kernel = target === "reference" ? built.uncompiled[name] : built.compiled[name].on(target);
    kernel(out, Float32Array.from(values));
    return [...out];
  }

  test("the manual's example runs", () => {
    expect(run("gaussian", [0, -2])).toEqual([1, expect.closeTo(Math.exp(-2), 7)]);
  });

  test("exp keeps NaN, reaches the subnormals, and overflows", () => {
    expect(run("exp", [NaN, -100, 89])).toEqual([NaN, Math.fround(3.78e-44), Infinity]);
  });

  test("pow squares exactly, zero too", () => {
    expect(run("elementSquare", [3, 2, 1, 0])).toEqual([9, 4, 1, 0]);
    expect(run("splatSquare", [3, 2, 1, 0])).toEqual([9, 4, 1, 0]);
    expect(run("powSelf", [3, 2, 1, 0])).toEqual([27, 4, 1, 1]);
  });

  test("sin reduces a huge angle", () => {
    expect(run("sin", [1e9])).toEqual([Math.fround(0.5458434)]);
  });

  test.each([0.7, 100, 1e9])("sin of %d has the same bits alone and at each place in an array", (angle) => {
    const [alone] = run("sin", [angle]);
    const others = Array.from({ length: 39 }, (_, index) => [1, 3e20, NaN, -2, 5, 0, 8][index % 7]);
    expect(others.map((_, place) => run("sin", others.with(place, angle))[place])).toEqual(others.map(() => alone));
  });

  test.each(PLAIN)("pow keeps the special values for %s", (name, exponent) => {
    const bases = [NaN, 0, -0, Infinity, -Infinity, 1, -1, 4, -4, 2 ** -148];
    const expected = bases.map((base) => Math.fround(base ** exponent));
    expect(run(`element${name}`, bases)).toEqual(expected);
    expect(run(`splat${name}`, bases)).toEqual(expected);
  });
});

describe.each(["simd128", "relaxed"])("the code for %s", (target) => {
  function functionsOf(kernel) {
    const module = binaryen.readBinary(readFileSync(built.project.path(`out/kernels.${kernel}.${target}.wasm`)));
    const functions = module.emitText().split("\n (func ").slice(1);
    module.dispose();
    return functions;
  }
  const WORK = /(?<=\()(?:(?:v128|[fi]\d+x\d+|f32|f64)\.(?!const)\w+|call|if|br_if)\b/g;
  /** Everything but constants and the arithmetic of addresses. */
  const instructionsOf = (kernel) => functionsOf(kernel).join("").match(WORK).sort();

  test.each(PLAIN)("pow is no more than the plain operation for %s", (name) => {
    expect(instructionsOf(`element${name}`)).toEqual(instructionsOf(`plain${name}`));
    expect(instructionsOf(`splat${name}`)).toEqual(instructionsOf(`plain${name}`));
  });

  test("exp is inlined into its loop", () => {
    expect(functionsOf("exp")).toHaveLength(1);
  });

  test("sin is inlined, but has one copy of the reduction of huge angles, in a function of its own", () => {
    const [hot, cold] = [false, true].map((isCold) =>
      functionsOf("sin").filter((text) => text.includes("f64.floor") === isCold),
    );
    expect([hot.length, cold.length]).toEqual([1, 1]);
    expect(hot[0]).toContain("v128.store");
  });
});
