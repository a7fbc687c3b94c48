import fc from "fast-check";
import { expect, test } from "vitest";
import { build, generate } from "../../generator/index.js";
import { checkYaml, family, primitive } from "../support/definitions.js";
import { workspace } from "../support/workspace.js";

const TYPES = ["u8", "f32"];
/** Most are outside some role's range, so a conversion that is wrong or missing shows. */
const NUMBERS = [1, 300, -1.5, 0.1, 2 ** 32 + 7];

/** The first parameter keeps overloads apart in a kernel, and often not on `/scalar`. Bodies are often equal. */
const overloadSets = fc.uniqueArray(
  fc.record({
    tag: fc.constantFrom("register", "imask", "mask", "int"),
    value: fc.constantFrom("int", "element"),
    hasDefault: fc.constantFrom(false, false, false, true),
    addend: fc.constantFrom(0, 0, 0, 1),
    priority: fc.integer({ min: 0, max: 1 }),
  }),
  { minLength: 2, maxLength: 3, selector: ({ tag }) => tag },
);

function toPrimitives(overloads, number) {
  return overloads.map(({ value, hasDefault, tag, addend, priority }, position) =>
    primitive({
      name: `p${number}`,
      functor: `p${number}x${position}`,
      priority,
      types: TYPES,
      params: { tag, x: hasDefault ? { role: value, default: 260 } : value },
      returns: { role: "element", of: "f64" },
      portable: `return x + ${addend};`,
    }),
  );
}

const tagOf = (role, V) =>
  ({ register: `${V}.zero()`, mask: `${V}.firstN(1)`, imask: `${V}.toIMask(${V}.firstN(1))`, int: "1" })[role];

// It takes a call from the built-in `load`, and offers `/array` another `shiftLeft`.
const CAPTORS = [
  primitive({
    name: "load",
    functor: "loadNext",
    priority: 2,
    params: { mask: "mask", array: "array", index: "index", skip: { role: "int", default: 1 } },
    returns: "register",
    portable: "return V.maskLoad(mask, array, index + skip);",
  }),
  primitive({
    name: "add",
    functor: "addInt",
    priority: -1,
    params: { a: "register", n: "int" },
    returns: "register",
    portable: "return a;",
  }),
];

test("in random libraries, a call has one result on /scalar, on /simd and in a kernel, and built-in code is as it was", async () => {
  const sets = fc.sample(overloadSets, { seed: 15, numRuns: 60 }).map(toPrimitives);
  const { collisions } = await checkYaml(family(sets.flat()), { targets: "scalar" });
  const sound = sets.filter(([{ name }]) => collisions.every((one) => one.name !== name || one.settled));
  const outcomes = collisions
    .filter(({ settled, target }) => settled && target === "scalar")
    .map(({ outcome }) => outcome);
  expect(outcomes.join()).toMatch(/merged/);
  expect(outcomes.join()).toMatch(/by priority/);

  const project = workspace({ "defs/demo.yaml": family([...sound.flat(), ...CAPTORS]) });
  const slice = { targets: "min", types: TYPES, primitives: ["demo", "toIMask", "expandLoad", "extract"] };
  const { diagnostics } = await generate({ dirs: [project.path("defs")], out: project.path("lib"), ...slice });
  expect(diagnostics.filter(({ code }) => code !== "collision/lost-name")).toEqual([]);

  const calls = TYPES.flatMap((V) => {
    const declared = project.read(`lib/dist/scalar/${V}.d.ts`);
    return sound.flat().flatMap(({ name, functor, params }) => {
      const contests = collisions.filter(
        (one) => one.target === "scalar" && one.types.includes(V) && one.functors.includes(functor),
      );
      const isLoser = contests.some(({ outcome }) => outcome.split(";")[1]?.includes(functor));
      expect(declared).toContain(`function ${functor}(`);
      return (isLoser ? [functor] : [functor, name]).flatMap((callee) =>
        [", x", ...(params.x.default ? [""] : [])].map((rest) => `${V}.${callee}(${tagOf(params.tag, V)}${rest})`),
      );
    });
  });
  const source = (entry, types) => `import { f32, u8 } from "./lib/dist/${entry}.js";
    export function all(out${types ? ": Float64Array" : ""}, x${types ? ": number" : ""}) {
      ${calls.map((call, position) => `out[${position}] = ${call};`).join("\n")}
    }
    export function builtIn(a${types ? ": Float32Array" : ""}) {
      ${entry === "scalar" ? "" : "f32.map(a, a, (x) => f32.add(x, x));"}
      return f32.extract(f32.expandLoad(f32.firstN(1), a, 0), 0) + 100 * f32.extract(f32.load(f32.firstN(1), a, 0), 0);
    }`;
  for (const entry of ["scalar", "simd"]) project.write(`${entry}.js`, source(entry));
  project.write("kernels.ts", source("simd", true));
  const built = await build({ files: [project.path("kernels.ts")], out: project.path("out"), targets: "min" });
  expect(built.diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  const [scalar, simd, compiled] = await Promise.all(["scalar.js", "simd.js", "out/kernels.js"].map(project.import));

  const resultsOf = (all, x) => {
    const out = new Float64Array(calls.length);
    all(out, x);
    return Object.fromEntries(calls.map((call, position) => [call, out[position]]));
  };
  for (const x of NUMBERS) {
    for (const all of [scalar.all, compiled.all.on("scalar"), compiled.all.on("simd128")])
      expect(resultsOf(all, x)).toEqual(resultsOf(simd.all, x));
  }

  for (const builtIn of [simd.builtIn, compiled.builtIn.on("scalar"), compiled.builtIn.on("simd128")]) {
    const a = Float32Array.of(1, 2, 3, 4, 5, 6);
    expect([builtIn(a), ...a]).toEqual([402, 2, 4, 6, 8, 10, 12]);
  }
  expect(scalar.builtIn(Float32Array.of(1, 2))).toBe(201);
  expect((await project.import("lib/dist/array.js")).add(Float32Array.of(1), 2)).toEqual(Float32Array.of(3));

  // The overload that lost its name is named wherever a call misses it.
  const { f32 } = await project.import("lib/dist/simd.js");
  expect(() => f32.add(f32.zero(), "1")).toThrow("reachable only as `addInt`");
  const onScalar = await project.import("lib/dist/scalar.js");
  expect(() => onScalar.f32.add(1, "1")).toThrow("reachable only as `addInt`");
});
