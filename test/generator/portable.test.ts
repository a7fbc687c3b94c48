import { beforeAll, expect, test } from "vitest";
import { build, generate } from "../../generator/index.js";
import { checkYaml, family, primitive } from "../support/definitions.js";
import { workspace } from "../support/workspace.js";

/** Each is also JavaScript, which gives the right result. */
const VARIADIC_BODIES = [
  "return [a, ...rest].length;",
  "return [...rest].length;",
  "const all = [7, a, ...rest]; return all[all.length - 1] * 100 + all[0] * 10 + all[1];",
  "let total = 0; for (const x of [a, ...rest]) total = total * 10 + x; return total;",
  "return rest.reduce((total, x, i) => total * 10 + x + i, 0.5);",
  "return [a, ...rest].reduce((total, x) => total - x);",
  "let total = 0; rest.forEach((x, i) => { total += x * i; }); return total;",
  "return Math.max(a, ...rest) * 10 + Math.min(9, ...[a, ...rest]);",
  "const count = (...xs) => xs.length; return count(a, a, ...rest) * 10 + count(rest);",
];
const CALLS = [[3], [3, 8], [3, 1, 8, 2]];
const variadic = { types: ["f64"], params: { a: "element", rest: "element..." }, returns: "element" };
const typed = { types: ["u8", "i64"], returns: "element" };

const DEFINITIONS = family([
  ...VARIADIC_BODIES.map((portable, position) => primitive({ ...variadic, name: `f${position}`, portable })),
  primitive({ ...typed, name: "same", params: { x: "element" }, portable: "return x;" }),
  primitive({ ...typed, name: "minusOne", portable: "return V.same(-1);" }),
  primitive({ ...typed, name: "ofInt", params: { n: "int" }, portable: "return n;" }),
]);

const KERNELS = [
  'import { f64, i64 } from "mine/simd";',
  ...VARIADIC_BODIES.map((_, position) => {
    const stores = CALLS.map((args, row) => `out[${row}] = f64.f${position}(${args.map((x) => `${x} * one`)});`);
    return `export function f${position}(out: Float64Array, one: number): void { ${stores.join(" ")} }`;
  }),
  "export function wide(n: number): bigint { return i64.minusOne() + i64.ofInt(n); }",
].join("\n");

let scalar, simd, kernels;
beforeAll(async () => {
  const project = workspace({ "defs/demo.yaml": DEFINITIONS, "k.ts": KERNELS });
  const out = project.path("node_modules/mine");
  const generated = await generate({ dirs: [project.path("defs")], out, name: "mine", builtin: false, targets: "min" });
  expect(generated.diagnostics).toEqual([]);
  const built = await build({ files: [project.path("k.ts")], out: project.path("out"), targets: "min" });
  expect(built.diagnostics).toEqual([]);
  const paths = ["node_modules/mine/dist/scalar.js", "node_modules/mine/dist/simd.js", "out/k.js"];
  [scalar, simd, kernels] = await Promise.all(paths.map(project.import));
}, 60_000);

test.each(VARIADIC_BODIES.map((body, position) => [body, `f${position}`]))("%s", (body, name) => {
  const expected = CALLS.map((args) => new Function("a", "...rest", body)(...args));
  for (const { f64 } of [scalar, simd]) expect(CALLS.map((args) => f64[name](...args))).toEqual(expected);
  for (const target of ["scalar", "simd128"]) {
    const out = new Float64Array(CALLS.length);
    kernels[name].on(target)(out, 1);
    expect([...out]).toEqual(expected);
  }
});

test("an integer stands for an element of any type", () => {
  for (const { u8, i64 } of [scalar, simd])
    expect([u8.minusOne(), i64.minusOne(), i64.ofInt(-5)]).toEqual([255, -1n, -5n]);
  expect(() => simd.i64.same(1)).toThrow("No overload of i64.same takes (1).");
  expect(kernels.wide(-5)).toBe(-6n);
});

test.each([
  [{ ...variadic, portable: "return [...rest, a].length;" }, "can be spread only at the end of a list"],
  [{ ...variadic, portable: "return rest.map((x) => x)[0];" }, "Variadic arguments have no `map`"],
  [{ ...typed, portable: "return 0.5;" }, "must return a `bigint`"],
])("%j is refused", async (fields, message) => {
  const { diagnostics } = await checkYaml(family([primitive({ ...fields, name: "foo" })]), { targets: "none" });
  expect(diagnostics).toMatchObject([{ message: expect.stringContaining(message) }]);
});
