import * as esbuild from "esbuild";
import { rollup, watch } from "rollup";
import { describe, expect, onTestFinished, test } from "vitest";
import webpack from "webpack";
import forEsbuild from "../../generator/plugin/esbuild.js";
import forRollup from "../../generator/plugin/rollup.js";
import forWebpack from "../../generator/plugin/webpack.js";
import { application, BROKEN, eventually, expectRebuilds, outcome, runBundle } from "./project.js";

const OPTIONS = { targets: "min" };

describe("Rollup", () => {
  const configOf = (project, options = OPTIONS) => ({
    input: project.path("main.js"),
    external: ["lanesmith/runtime"],
    plugins: [forRollup(options)],
    onwarn: ({ code, message }) => expect(code, message).toBe("UNUSED_EXTERNAL_IMPORT"),
  });

  test("rebuilds when an imported file changes", async () => {
    const project = application();
    const watcher = watch({ ...configOf(project), output: { file: project.path("out.js"), sourcemap: true } });
    onTestFinished(() => watcher.close());
    let latest;
    watcher.on("event", ({ code, error }) => {
      if (code === "BUNDLE_END") latest = { code: project.read("out.js").replace(/\/\/# source.*/, "") };
      if (code === "ERROR") latest = { error: error.message };
    });
    await expectRebuilds(project, () => latest);
  });

  test("an error has its place and its line, and names the other errors", async () => {
    const project = application({ "factor.ts": BROKEN });
    await expect(rollup(configOf(project))).rejects.toMatchObject({
      plugin: "lanesmith",
      pluginCode: "kernel/name",
      loc: { file: project.path("factor.ts"), line: 2, column: 9 },
      frame: "2 |   return Date.now();\n  |          ^",
      message: expect.stringMatching(/`Date` is not available.*factor\.ts:4:14: Type 'number'/s),
    });
  });

  test("`include` chooses the kernel files", async () => {
    const project = application({
      "main.js": 'import { factor } from "./factor.ts"; export const result = factor.target;',
    });
    const { output } = await (await rollup(configOf(project, { targets: "scalar", include: "**/factor.ts" }))).generate(
      {},
    );
    expect(await runBundle(project, output[0].code)).toBe("scalar");
  });

  test.each([
    ["scalar - avx2", []],
    ["scalar avx2 -avx2", []],
    ["scalar,AVX2-relaxed", [expect.stringContaining("Skipped avx2")]],
  ])("the targets `%s` warn only of one that is wanted", async (targets, expected) => {
    const warnings = [];
    const onwarn = ({ code, message }) => code === "PLUGIN_WARNING" && warnings.push(message);
    await rollup({ ...configOf(application(), { targets }), onwarn });
    expect(warnings).toEqual(expected);
  });

  test("a misspelled option is refused", () => {
    expect(() => forRollup({ target: "min" })).toThrow("Unknown option `target`. Did you mean `targets`?");
  });

  test("an empty `include` is refused", () => {
    expect(() => forRollup({ include: [] })).toThrow("`include` is empty.");
  });
});

describe("esbuild", () => {
  const configOf = (project, ...plugins) => ({
    absWorkingDir: project.dir,
    entryPoints: ["main.js"],
    bundle: true,
    format: "esm",
    sourcemap: "inline",
    write: false,
    logLevel: "silent",
    plugins: [forEsbuild(OPTIONS), ...plugins],
  });

  test("rebuilds when an imported file changes", async () => {
    const project = application();
    let latest;
    const record = ({ errors, outputFiles }) => {
      latest = { code: outputFiles[0]?.text, error: errors[0]?.text };
    };
    const context = await esbuild.context(configOf(project, { name: "record", setup: ({ onEnd }) => onEnd(record) }));
    onTestFinished(() => context.dispose());
    await context.watch();
    await expectRebuilds(project, () => latest);
  });

  test("a kernel that is not imported is shaken out, and a C target is skipped with a warning", async () => {
    const project = application({
      "two.simd.ts":
        "export function used(): number { return 1111; }\nexport function unused(): number { return 2222; }",
      "main.js": 'export { used } from "./two.simd.ts";',
    });
    const plugins = [forEsbuild({ targets: "min avx2" })];
    const { outputFiles, warnings } = await esbuild.build({ ...configOf(project), sourcemap: false, plugins });
    expect(outputFiles[0].text).toContain("1111");
    expect(outputFiles[0].text).not.toContain("2222");
    expect(outputFiles[0].text.match(/wasm\$\d+ = /g)).toHaveLength(1);
    expect(warnings).toMatchObject([{ text: expect.stringMatching(/^Skipped avx2: .*addon/) }]);
  });

  test("each error has its place and its line", async () => {
    const { errors } = await esbuild.build(configOf(application({ "factor.ts": BROKEN }))).catch((thrown) => thrown);
    expect(errors).toMatchObject([
      {
        pluginName: "lanesmith",
        location: { file: "factor.ts", line: 2, column: 9, lineText: "  return Date.now();" },
      },
      { location: { file: "factor.ts", line: 4, column: 13 } },
    ]);
  });
});

describe("webpack", () => {
  function watchWith(project, rules = []) {
    const config = {
      mode: "development",
      devtool: "hidden-source-map",
      context: project.dir,
      entry: "./main.js",
      module: { rules },
      experiments: { outputModule: true },
      output: { path: project.path("out"), filename: "main.js", library: { type: "module" } },
      plugins: [forWebpack(OPTIONS)],
    };
    let latest;
    const watching = webpack(config).watch({}, (_, stats) => {
      const { errors, warnings } = stats.toJson({ all: false, errors: true, warnings: true });
      const error = [...errors, ...warnings].map(({ message }) => message).join("\n");
      latest = error ? { error } : { code: project.read("out/main.js") };
    });
    onTestFinished(() => new Promise((closed) => watching.close(closed)));
    return () => latest;
  }

  test("rebuilds when an imported file changes, and a TypeScript loader still gets the source", async () => {
    const project = application({
      "loader.cjs": 'module.exports = (source) => { require("assert").match(source, /a: Float32Array/); return ""; };',
    });
    await expectRebuilds(project, watchWith(project, [{ test: /\.ts$/, loader: project.path("loader.cjs") }]));
  });

  test("an error has its place and its line, and ends when the missing file appears", async () => {
    const project = application({ "factor.ts": 'export { factor } from "./later.js";' });
    const latest = watchWith(project);
    await eventually(() => expect(latest().error).toContain("factor.ts:1:24: Cannot find `./later.js`"));
    expect(latest().error).toContain('1 | export { factor } from "./later.js";');
    project.write("later.ts", "export function factor(): number { return 7; }");
    await eventually(async () => expect(await runBundle(project, latest().code)).toEqual(outcome(7)));
  });
});
