import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { PACKAGE_ROOT } from "../../generator/model/paths.js";
import { run } from "../hosts/install.js";
import { NATIVE_TARGETS } from "../support/native.js";
import { workspace } from "../support/workspace.js";
import { windowsNode } from "./wine.js";

// RELEASE names the folder that `npm run release` wrote. Without it, a sliced library is released, which is far quicker.
const { RELEASE } = process.env;
const SCRIPT = join(PACKAGE_ROOT, "dist/scripts/release.js");
const LIBRARIES = { "@lanesmith/primitives": "lanesmith-primitives", ...(RELEASE && { lanesmith: "lanesmith" }) };

const mainFor = (library) => `import { dot, popcount, setThreads } from "${library}/array";
  const sevens = new Uint8Array(600_000).fill(7);
  setThreads(2);
  console.log(dot.target.split("+")[0], dot(sevens, sevens), popcount(sevens).every((count) => count === 3));`;

const MACHINES = {
  "linux-x64": [NATIVE_TARGETS[0], (cwd) => run(cwd, "env", "PATH=", process.execPath, "main.js")],
  "linux-arm64": ["neon", (cwd) => run(cwd, join(PACKAGE_ROOT, "test/arm/node"), "main.js")],
  "win32-x64": [NATIVE_TARGETS[0], (cwd) => windowsNode(cwd, "main.js").printed],
};

let [tarballs, maker] = [];

beforeAll(() => {
  maker = workspace();
  tarballs = RELEASE ? resolve(RELEASE) : maker.path("release");
  if (RELEASE) return;
  // The fewest types with which `dot` of bytes has all that it needs.
  expect(maker.cli("generate", "--out", "library", "--types", "u8,u32,i32")).toMatchObject({ status: 0 });
  run(maker.dir, process.execPath, SCRIPT, "--library", "library", "--out", tarballs);
});

const tarballOf = (stem) =>
  join(
    tarballs,
    readdirSync(tarballs).find((name) => new RegExp(`^${stem}-\\d`).test(name)),
  );

describe.each(Object.entries(LIBRARIES))("%s", (library, stem) => {
  test.each(Object.keys(MACHINES))("runs on a C target on %s, with no compiler and no install script", (machine) => {
    const [target, runMain] = MACHINES[machine];
    const app = workspace({ "main.js": mainFor(library) });
    rmSync(app.path("node_modules"), { recursive: true });
    // npm refuses a package for another machine, unless it is forced.
    const force = machine === "linux-x64" ? [] : ["--force"];
    const options = ["--ignore-scripts", "--no-audit", "--no-fund", "--prefer-offline", ...force];
    run(app.dir, "npm", "install", ...options, tarballOf(stem), tarballOf(`lanesmith-native-${machine}`));
    expect(runMain(app.dir)).toBe(`${target} 29400000 true\n`);
  });
});

test("without a machine's compiler, the script says so and writes nothing", () => {
  mkdirSync(maker.path("empty"));
  const args = [SCRIPT, "--machines", "win32-x64", "--out", "nothing"];
  const env = { ...process.env, PATH: maker.path("empty") };
  const { status, stderr } = spawnSync(process.execPath, args, { cwd: maker.dir, env, encoding: "utf8" });
  expect([status, stderr]).toEqual([1, expect.stringMatching(/win32-x64 cannot be built: .*mingw32-gcc/)]);
  expect(existsSync(maker.path("nothing"))).toBe(false);
});
