import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { PACKAGE_ROOT } from "../../generator/model/paths.js";
import {
  ANY_WASM,
  appFromTarball,
  expectPassed,
  gitUrl,
  install,
  installAndBuild,
  lanesmith,
  libraryTarball,
  nodeFrom,
  rootTarball,
  run,
  tool,
} from "./install.js";

const CUSTOM = `family: custom
primitives:
  - name: triple
    summary: Three times each lane.
    types: floats
    params: { a: register }
    returns: register
    portable: return V.add(a, V.add(a, a));
`;

const CUSTOM_KERNEL = `import { f32 } from "./library/dist/simd.js";
export function tripleOf(x: number): number { return f32.extract(f32.triple(f32.splat(x)), 0); }`;

const CUSTOM_CALLS = `import { triple } from "./library/dist/array.js";
import { tripleOf } from "./out/custom.js";
console.log(tripleOf(2) + " " + triple(Float32Array.of(1, 5)));`;

describe.each([
  ["the root tarball", appFromTarball],
  ["the git URL", () => installAndBuild(gitUrl())],
])("from %s", (_, installed) => {
  test("the array functions, build and generate work", () => {
    const app = installed();
    expectPassed(run(app, process.execPath, "main.js"), ANY_WASM);

    mkdirSync(join(app, "definitions"));
    writeFileSync(join(app, "definitions/custom.yaml"), CUSTOM);
    writeFileSync(join(app, "custom.ts"), CUSTOM_KERNEL);
    const slice = ["--types", "f32", "--primitives", "triple,extract", "--targets", "min"];
    lanesmith(app, "generate", "definitions", "--out", "library", ...slice);
    lanesmith(app, "build", "custom.ts", "--out", "out");
    expect(run(app, process.execPath, "--input-type=module", "--eval", CUSTOM_CALLS)).toBe("6 3,15\n");
  });
});

test.each(["nodenext", "preserve"])(
  "the declarations pass a strict type check, with the module setting %s",
  (module) => {
    const options = ["--ignoreConfig", "--noEmit", "--strict", "--target", "es2022", "--module", module];
    run(appFromTarball(), join(PACKAGE_ROOT, "node_modules/.bin/tsc"), ...options, "types.ts", "kernels.simd.ts");
  },
);

test("the library's tarball works alone, with no install script and no file for a bundler to find", () => {
  const app = install(libraryTarball());
  expectPassed(run(app, process.execPath, "consumer.js"), ANY_WASM, { kernels: false });
  const library = join(app, "node_modules/@lanesmith/primitives");
  expect(readdirSync(join(app, "node_modules")).filter((name) => !name.startsWith("."))).toEqual(["@lanesmith"]);
  expect(JSON.parse(readFileSync(join(library, "package.json"), "utf8"))).not.toHaveProperty("scripts");
  expect(readdirSync(library, { recursive: true }).filter((name) => /\.(wasm|node|gyp)$/.test(name))).toEqual([]);
  // `require` refuses a module with a top-level `await`.
  const entries = ["array", "simd", "scalar", "runtime"].map((entry) => `require("@lanesmith/primitives/${entry}");`);
  run(app, nodeFrom("current"), "--input-type=commonjs", "--eval", entries.join(""));
});

describe.each([
  ["lanesmith", rootTarball],
  ["the library", libraryTarball],
])("%s", (_, tarball) => {
  test("is clean under publint", () => {
    run(PACKAGE_ROOT, tool("publint"), "run", tarball(), "--strict");
  });

  test("has types that resolve", () => {
    run(PACKAGE_ROOT, tool("attw"), tarball(), "--profile", "esm-only");
  });
});
