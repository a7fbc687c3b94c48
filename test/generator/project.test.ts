import { spawn } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import Ajv from "ajv";
import { globSync } from "tinyglobby";
import { describe, expect, test, vi } from "vitest";
import { parse, parseAllDocuments } from "yaml";
import { init } from "../../generator/index.js";
import { BUILTIN_PRIMITIVES, PACKAGE_ROOT, PORTS } from "../../generator/model/paths.js";
import { answering, family, primitive } from "../support/definitions.js";
import { workspace } from "../support/workspace.js";

describe("init", () => {
  test("the starter's primitive, kernel and test pass", () => {
    const project = workspace();
    expect(project.cli("init")).toMatchObject({ status: 0, stderr: "" });
    const { lanesmith } = JSON.parse(project.read("package.json")).devDependencies;
    expect(project.path(lanesmith.replace("file:", ""))).toBe(PACKAGE_ROOT);
    const commands = [
      ["test", "--targets", "min"],
      ["generate", "--types=f32", "--primitives=lerp", "--targets=min"],
      ["build"],
    ];
    for (const args of commands) expect(project.cli(...args), args[0]).toMatchObject({ status: 0 });
    expect(project.node(["--test"])).toMatchObject({ status: 0, stdout: expect.stringMatching(/pass 1\b/) });
    expect(parse(project.read(".github/workflows/simd.yml")).jobs.test.steps.at(-1)).toEqual({ run: "npm run test" });
  });

  test("it adds to a project, and takes nothing from it", async () => {
    const own = { name: "mine", type: "commonjs", scripts: { test: "jest" }, dependencies: { lanesmith: "1.2.3" } };
    const project = workspace({ "package.json": JSON.stringify(own), ".gitignore": "node_modules/\n*.log" });
    expect(await init({ dir: project.dir })).toMatchObject({ ok: true, testScript: "test:simd" });
    const scripts = { test: "jest", build: expect.any(String), "test:simd": expect.stringContaining("lanesmith test") };
    expect(JSON.parse(project.read("package.json"))).toEqual({ ...own, scripts });
    expect(JSON.parse(project.read("kernels/package.json"))).toEqual({ type: "module" });
    expect(project.read(".gitignore")).toBe("node_modules/\n*.log\n/simd/\n/kernels/dist/\n");
  });

  test("it keeps the line endings of the files that it adds to", async () => {
    const project = workspace({ "package.json": '{\r\n  "name": "mine"\r\n}\r\n', ".gitignore": "*.log\r\n" });
    expect(await init({ dir: project.dir })).toMatchObject({ ok: true });
    expect(project.read(".gitignore")).toMatch(/^\*\.log\r\n(.+\r\n)+$/);
    expect(project.read("package.json")).toMatch(/^(.+\r\n)+$/);
  });

  test.each([
    ["kernels/fade.simd.ts", "init/exists"],
    ["package.json", "init/package"],
  ])("with a %s in its way, it writes nothing", async (path, code) => {
    const project = workspace({ [`app/${path}`]: "mine" });
    expect(await init({ dir: project.path("app") })).toMatchObject({ ok: false, diagnostics: [{ code }] });
    expect(project.snapshot("app")).toEqual({ [path]: "mine" });
  });
});

describe("the file of options", () => {
  const options = "dirs: defs\nbuiltin: false\nout: lib\nname: from-file\ntargets: [scalar]\n";

  test("its paths start at the file, and the command line wins", () => {
    const project = workspace({ "app/options.yaml": options, "app/defs/demo.yaml": answering(1) });
    const { stdout } = project.cli("generate", "--config", "app/options.yaml", "--name", "from-flag");
    expect(stdout).toMatch(/^app.lib: .* for reference and scalar\.\n$/);
    expect(JSON.parse(project.read("app/lib/package.json")).name).toBe("from-flag");
  });

  test("a fault in it is reported at its place, unless the file is ignored", () => {
    const project = workspace({ "lanesmith.config.yaml": "build:\n  outDir: x\n" });
    const { status, stderr } = project.cli("build");
    expect(status).toBe(1);
    expect(stderr).toContain(
      "lanesmith.config.yaml:2:3: error schema/unknown-key: Unknown key `outDir`. Did you mean `out`?",
    );
    expect(project.cli("build", "--no-config").status).toBe(2);
  });

  test("a fault in it fails a command's JSON, and does not hide its help", () => {
    const project = workspace({ "lanesmith.config.yaml": "outDir: x\n" });
    const { stdout } = project.cli("generate", "--json");
    expect(JSON.parse(stdout)).toEqual({
      ok: false,
      diagnostics: [expect.objectContaining({ code: "schema/unknown-key" })],
    });
    expect(project.cli("generate", "--help")).toMatchObject({ status: 0, stdout: expect.stringContaining("--out") });
  });
});

describe("the shipped JSON Schemas", () => {
  const validator = (name) =>
    new Ajv({ strict: false }).compile(createRequire(import.meta.url)(`lanesmith/${name}.schema.json`));

  test("accept every built-in file and the starter's", async () => {
    const project = workspace();
    await init({ dir: project.dir });
    const files = [
      ...[BUILTIN_PRIMITIVES, PORTS].flatMap((cwd) => globSync("**/*.yaml", { cwd, absolute: true })),
      project.path("primitives/blending.yaml"),
    ];
    const isValid = validator("definitions");
    const documentsOf = (file) => parseAllDocuments(readFileSync(file, "utf8"), { merge: true });
    expect(files.filter((file) => !documentsOf(file).every((one) => isValid(one.toJS())))).toEqual([]);
    expect(validator("config")(parse(project.read("lanesmith.config.yaml")))).toBe(true);
    for (const file of ["lanesmith.config.yaml", "primitives/blending.yaml"]) {
      expect(existsSync(project.path(file, "..", /\$schema=(.*)/.exec(project.read(file))[1]))).toBe(true);
    }
  });

  test.each([{ ctype: "float" }, { types: "f33" }, { summary: undefined }, { params: { a: "regster" } }])(
    "refuse %o",
    (fault) => {
      const [isValid, fileWith] = [
        validator("definitions"),
        (fields) => parse(family([primitive({ name: "a", ...fields })])),
      ];
      expect([isValid(fileWith({})), isValid(fileWith(fault))]).toEqual([true, false]);
    },
  );
});

test("generate --watch goes on after an error, and keeps the last good package meanwhile", async () => {
  const project = workspace({ "defs/demo.yaml": answering(1001) });
  const args = ["generate", "defs", "--no-builtin", "--targets", "scalar", "--out", "lib", "--watch"];
  const child = spawn(process.execPath, [join(PACKAGE_ROOT, "bin/lanesmith.js"), ...args], { cwd: project.dir });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (data) => (output += data));
  const after = async (change, report) => {
    output = "";
    change();
    await vi.waitFor(() => expect(output).toMatch(report), { timeout: 60_000 });
    return project.read("lib/dist/scalar/f32.js");
  };
  const saving = (value) => () => project.write("defs/demo.yaml", answering(value));
  try {
    expect(await after(() => {}, /written.*Watching/s)).toContain("1001");
    expect(await after(saving("V.nope()"), /There is no `f32.nope`.*Watching/s)).toContain("1001");
    expect(await after(saving(1002), /written.*Watching/s)).toContain("1002");
  } finally {
    child.kill();
  }
});

test("with --json, --watch prints nothing else to standard output", async () => {
  const project = workspace({ "defs/demo.yaml": answering(1) });
  const args = ["generate", "defs", "--no-builtin", "--targets", "none", "--out", "lib", "--watch", "--json"];
  const child = spawn(process.execPath, [join(PACKAGE_ROOT, "bin/lanesmith.js"), ...args], { cwd: project.dir });
  const printed = { stdout: "", stderr: "" };
  for (const name of Object.keys(printed)) child[name].on("data", (data) => (printed[name] += data));
  try {
    await vi.waitFor(
      () =>
        expect([printed.stderr, printed.stdout]).toEqual([
          expect.stringContaining("Watching"),
          expect.stringMatching(/\}\n$/),
        ]),
      { timeout: 60_000 },
    );
    expect(JSON.parse(printed.stdout)).toMatchObject({ ok: true });
  } finally {
    child.kill();
  }
});
