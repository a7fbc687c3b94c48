import { spawnSync } from "node:child_process";
import { chmodSync, copyFileSync, existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { afterEach, describe, expect, test, vi } from "vitest";
import webpack from "webpack";
import { readLibrary } from "../../generator/api/library.js";
import { compilerNamed, systemCompiler } from "../../generator/build/native/compiler.js";
import { runCompiler } from "../../generator/build/native/link.js";
import { machineOf } from "../../generator/build/native/toolchain.js";
import { temporaryFolder } from "../../generator/cache/temporary.js";
import { BUILTIN_PACKAGE, PACKAGE_ROOT } from "../../generator/model/paths.js";
import { tryBuild } from "../support/kernels.js";
import { NATIVE_TARGETS } from "../support/native.js";
import { workspace } from "../support/workspace.js";

afterEach(() => vi.unstubAllEnvs());

const SOURCE = "export function half(x: number): number { return x / 2; }";
const targetNamed = (name) => readLibrary(BUILTIN_PACKAGE).targets.find((target) => target.name === name);
const cc = (...args) => spawnSync(systemCompiler().program, [...systemCompiler().args, ...args], { encoding: "utf8" });

/** Containers usually mount /dev/shm so. */
const IS_SHM_NOEXEC =
  existsSync("/proc/mounts") && / \/dev\/shm \S+ rw\S*noexec/.test(readFileSync("/proc/mounts", "utf8"));

function expectOtherFolderThan(unusable) {
  const cache = workspace().dir;
  vi.stubEnv("TMPDIR", unusable);
  vi.stubEnv("LANESMITH_CACHE", cache);
  expect(temporaryFolder("c")).toContain(cache);
}

test("where the temporary folder cannot be written, another is used", () =>
  expectOtherFolderThan(workspace().path("package.json")));

test.skipIf(!IS_SHM_NOEXEC)("and where it is `noexec`", () => expectOtherFolderThan("/dev/shm"));

test("the package asks for no older Node than its dependencies do", () => {
  const minimumOf = (folder) =>
    /20(\.\d+)?/.exec(JSON.parse(readFileSync(join(folder, "package.json"), "utf8")).engines.node)[0];
  expect(minimumOf(PACKAGE_ROOT)).toBe(minimumOf(join(PACKAGE_ROOT, "node_modules", "unplugin")));
});

describe.skipIf(!NATIVE_TARGETS.includes("sse4"))("with a C compiler", () => {
  test("a target that it fails on is left out with a warning, and the rest is written", async () => {
    const tools = workspace({
      old: `#!/bin/sh\ncase "$*" in *avx512.c*) echo "error: no such intrinsic" >&2; exit 1;; esac\nexec ${systemCompiler().name} "$@"\n`,
    });
    chmodSync(tools.path("old"), 0o755);
    vi.stubEnv("CC", tools.path("old"));
    const { ok, diagnostics, kernels, modules } = await tryBuild(SOURCE, { targets: "sse4 avx512" });
    expect([ok, kernels[0].targets]).toEqual([true, ["sse4", "simd128", "scalar"]]);
    expect(diagnostics).toMatchObject([
      { severity: "warning", message: expect.stringContaining("avx512 is left out") },
    ]);
    expect(modules[0].skipped).toContainEqual({
      target: "avx512",
      reason: expect.stringContaining("no such intrinsic"),
    });
  });

  test("no flag in CC makes an addon flush the process's subnormals, and a bundle finds the addon beside it", async () => {
    vi.stubEnv("CC", `${systemCompiler().name} -Ofast -funsafe-math-optimizations`);
    const { project } = await tryBuild(SOURCE, { targets: "sse4" });
    project.write(
      "main.js",
      'import { half } from "./out/kernels.js"; const tiny = Number(process.argv[2]); console.log(half.target, half(tiny) > 0, tiny / 2 > 0);',
    );
    const entry = project.path("main.js");
    buildSync({
      entryPoints: [entry],
      bundle: true,
      platform: "node",
      outfile: project.path("deploy/esbuild.cjs"),
      logLevel: "silent",
    });
    const output = { path: project.path("deploy"), filename: "webpack.cjs" };
    await new Promise((done) => webpack({ mode: "none", target: "node", entry, output }, done));
    copyFileSync(project.path("out/kernels.node"), project.path("deploy/kernels.node"));
    rmSync(project.path("out"), { recursive: true });
    for (const name of ["esbuild", "webpack"])
      expect(project.node([`deploy/${name}.cjs`, "1e-310"]).stdout).toBe("sse4 true true\n");
  });

  test("the cache notices a change in an included header", async () => {
    const project = workspace();
    const compiled = async (value) => {
      project.write("mine.h", `#define VALUE ${value}\n`);
      const files = { "a.c": "#include <mine.h>\nint value = VALUE;\n" };
      return String(await runCompiler(systemCompiler(), [`-I${project.dir}`, "-S", "a.c"], files));
    };
    expect(await compiled(1234567)).toContain("1234567");
    expect(await compiled(7654321)).toContain("7654321");
  });

  test.each([
    ["-ffast-math", true],
    ["-ffinite-math-only", true],
    ["-O2", false],
  ])("a header under %s", (flag, warns) => {
    const { stderr } = cc(
      flag,
      "-msse4.2",
      "-E",
      "-o",
      "/dev/null",
      "-x",
      "c",
      join(BUILTIN_PACKAGE, "include", "sse4.h"),
    );
    expect(stderr.includes("give wrong results")).toBe(warns);
  });

  test("an addon is labelled with the system that the compiler builds for", () => {
    const android = compilerNamed(`${systemCompiler().name} -D__ANDROID__`);
    expect(machineOf(android, targetNamed("neon"))).toBe("android-arm64");
    expect(machineOf(systemCompiler(), targetNamed("sse4"))).toBe(`${process.platform}-x64`);
  });

  test.each([0, 1])("on macOS, the system is asked whether it has AVX-512 (%i)", (answer) => {
    const { helpers } = targetNamed("avx512");
    const project = workspace({
      "sys/sysctl.h": `static int sysctlbyname(const char *name, void *to, size_t *size, void *from, size_t length) { *(int *)to = ${answer}; return 0; }`,
      "main.c": `#include <stdbool.h>\n#include <stddef.h>\n${helpers.get("cpuHas")}\n#define __APPLE__ 1\n${helpers.get("systemSaves")}\nint main(void) { return systemSaves(0xe2); }`,
    });
    expect(cc(`-I${project.dir}`, project.path("main.c"), "-o", project.path("main")).stderr).toBe("");
    expect(spawnSync(project.path("main")).status).toBe(answer);
  });
});
