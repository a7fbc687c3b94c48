import { cpSync } from "node:fs";
import { expect, test } from "vitest";
import { describeBuild } from "../../generator/cli/build-report.js";
import { build, UsageError } from "../../generator/index.js";
import { BUILTIN_PACKAGE } from "../../generator/model/paths.js";
import { placesOf, workspace } from "../support/workspace.js";

const constant = (name, value) => `export function ${name}(): number { return ${value}; }`;
const LANES = `import { f32 } from "lanesmith/simd";\n${constant("lanes", "f32.lanes")}`;

async function buildIn(files, patterns, options = {}) {
  const project = workspace(files);
  const inProject = (pattern) => pattern.replace(/^!?/, (sign) => `${sign}${project.dir}/`);
  const result = await build({ files: patterns.map(inProject), out: project.path("out"), ...options });
  const report = describeBuild(result).map((line) => line.replaceAll(`${project.dir}/`, ""));
  return { project, report, ...result };
}

test("a glob builds each kernel file, keeps namesakes apart, and passes over helpers and exclusions", async () => {
  const { project, ok, helpers } = await buildIn(
    {
      "src/a/k.ts": constant("which", 1),
      "src/b/k.ts": constant("which", 2),
      "src/k.test.ts": "class NoKernel {}",
      "src/shared.ts": `import { f32, type Vec } from "lanesmith/simd";
        export function twice(x: Vec<"f32">): Vec<"f32"> { return f32.add(x, x); }`,
      "src/user.ts": `import { f32 } from "lanesmith/simd";
        import { twice } from "./shared.js";
        export function double(a: Float32Array): void { f32.map(a, a, (x) => twice(x)); }`,
    },
    ["src/**/*.ts", "!**/*.test.ts"],
  );
  expect({ ok, helpers }).toEqual({ ok: true, helpers: [project.path("src/shared.ts")] });
  expect(Object.keys(project.snapshot("out")).sort().join(" ")).toBe(
    "a/k.d.ts a/k.js b/k.d.ts b/k.js user.d.ts user.js",
  );
  expect((await project.import("out/a/k.js")).which()).toBe(1);
  expect((await project.import("out/b/k.js")).which()).toBe(2);
  const values = Float32Array.of(1, 2, 3);
  (await project.import("out/user.js")).double(values);
  expect([...values]).toEqual([2, 4, 6]);
});

test("a fault in one file leaves every output unwritten", async () => {
  const files = { "good.ts": constant("f", 1), "bad.ts": constant("f", "Date.now()") };
  const { project, diagnostics } = await buildIn(files, ["good.ts", "bad.ts", "nothing/*.ts"]);
  expect(diagnostics.map(({ code }) => code)).toEqual(["load/no-match", "kernel/name"]);
  expect(Object.keys(project.snapshot(".")).filter((name) => name.startsWith("out"))).toEqual([]);
});

test.each([
  ["my library", false],
  ["C#", true],
  ["100%", true],
])("a library under `%s` draws a warning exactly if Node cannot import the module", async (folder, isWarned) => {
  const project = workspace({ [`${folder}/k.ts`]: LANES.replace("lanesmith/simd", "./lib/dist/simd.js") });
  cpSync(BUILTIN_PACKAGE, project.path(folder, "lib"), { recursive: true });
  const { ok, diagnostics } = await build({ files: [project.path(folder, "k.ts")], out: project.path("out") });
  expect(ok).toBe(true);
  expect(diagnostics.map((one) => [one.code, placesOf(one), one.message])).toEqual(
    isWarned ? [["build/specifier", ["1:1"], expect.stringContaining(`\`../${folder}/lib/dist/runtime.js\``)]] : [],
  );
  expect(project.node(["out/k.js"]).status).toBe(isWarned ? 1 : 0);
});

test("--emit keeps the text and the binary for each kernel and Wasm target", async () => {
  const { project } = await buildIn({ "k.ts": LANES }, ["k.ts"], { emit: true, targets: "min" });
  const files = project.snapshot("out");
  expect(Object.keys(files).sort()).toEqual(["k.d.ts", "k.js", "k.lanes.simd128.wasm", "k.lanes.simd128.wat"]);
  expect(files["k.lanes.simd128.wat"]).toContain("(module");
  expect(files["k.lanes.simd128.wasm"]).toMatch(/^\0asm/);
});

test.each([
  ["MIN, +relaxed", "relaxed simd128 scalar"],
  ["-scalar min", "simd128"],
  ["-relaxed", "simd128 scalar"],
  ["none+simd128", "simd128"],
  ["min +vbmi2 -vbmi2", "simd128 scalar"],
  [["simd128", "scalar"], "simd128 scalar"],
])("the targets %j are %s", async (targets, expected) => {
  const { kernels } = await buildIn({ "k.ts": LANES }, ["k.ts"], { targets });
  expect(kernels[0].targets.join(" ")).toBe(expected);
});

test.each([
  [{ targets: "none" }, "No target is left"],
  [{ targets: "min +" }, "a `+` has no name after it"],
  [{ targets: "simd12" }, "Did you mean `simd128`?"],
  [{ targets: "avx2+vbmi2" }, "`vbmi2` is a feature of `avx512`, which is not among the targets"],
  [{ targets: "+dotprod" }, "`dotprod` is a feature of `neon`"],
  [{ baseline: "simd12" }, "Unknown baseline `simd12`"],
  [{ targets: "scalar", baseline: "simd128" }, "is not among the targets"],
])("%j is a wrong call", async (options, message) => {
  const thrown = await buildIn({ "k.ts": LANES }, ["k.ts"], options).catch((fault) => fault);
  expect(thrown).toBeInstanceOf(UsageError);
  expect(thrown.message).toContain(message);
});

test("a baseline drops the targets below it, and fails at load where it cannot run", async () => {
  const { project, report } = await buildIn({ "k.ts": LANES }, ["k.ts"], { baseline: "simd128" });
  expect(report.slice(0, 2)).toEqual(["k.ts -> out/k.js", "  built lanes for relaxed and simd128"]);
  expect(report).toContain("  skipped scalar: below the baseline, simd128");
  expect((await project.import("out/k.js")).lanes()).toBe(4);
  const { stderr } = project.node(["-e", 'delete globalThis.WebAssembly; import("./out/k.js")']);
  expect(stderr).toContain('k.ts was built with the baseline "simd128", which cannot run here');
});

test("a kernel that needs what a target lacks runs on the next one, and the report says so", async () => {
  const source = `import { u8, u16 } from "lanesmith/simd";\n${constant("high", "u16.reduceMax(u8.widenHigh(u8.iota()))")}`;
  const { project, report } = await buildIn({ "k.ts": source }, ["k.ts"], { targets: "min" });
  expect(report).toContain("  built high for simd128 and reference");
  expect(report).toContainEqual(expect.stringMatching(/^ {2}skipped scalar for high: .*widenHigh/));
  const fallback = (await project.import("out/k.js")).high.on("scalar");
  expect([fallback.target, fallback()]).toEqual(["reference", 15]);
});

test("Binaryen's own thread gives the same files and faults as the main one, and lets the process end", async () => {
  const { project } = await buildIn({ "k.ts": LANES }, ["k.ts"], { emit: true });
  // From the source, as above, there is no second thread. It must not inherit `--input-type`.
  const script = `import { build } from "lanesmith";
    import { assemble } from "./node_modules/lanesmith/dist/generator/build/assembler.js";
    await build({ files: ["k.ts"], out: "again", emit: true });
    const location = { file: "k.ts", line: 2, column: 1 };
    const target = { name: "simd128", features: [], location };
    const { diagnostics } = await assemble({ text: "(module (fun))", target, location, isOptimized: true });
    console.log(JSON.stringify(diagnostics));`;
  const { status, stdout, stderr } = project.node(["--input-type=module", "--eval", script], {
    LANESMITH_CACHE: "off",
  });
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  expect(project.snapshot("again")).toEqual(project.snapshot("out"));
  expect(JSON.parse(stdout)).toMatchObject([{ code: "wasm/syntax", locations: [{ file: "k.ts", line: 2 }] }]);
});
