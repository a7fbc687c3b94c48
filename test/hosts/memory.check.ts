import { spawnSync } from "node:child_process";
import { freemem } from "node:os";
import { beforeAll, expect, test } from "vitest";
import { compile } from "../support/kernels.js";

let project;
beforeAll(async () => {
  ({ project } = await compile("export function ends(a: Float32Array): number { return ++a[a.length - 1]; }"));
  project.write(
    "sizes.js",
    `import { sum } from "lanesmith/array";
    import { explainTarget } from "lanesmith/runtime";
    import { ends } from "./out/kernels.js";
    const sizes = process.argv.slice(2).map((megabytes) => megabytes * 2 ** 18);
    const all = new Float32Array(sizes.at(-1));
    const results = sizes.map((length) => ends(all.subarray(0, length)));
    const isInWasm = !explainTarget(ends).better.some(({ target }) => target === "simd128");
    console.log(results.join(), sum(all.subarray(-99)), isInWasm);`,
  );
});

test.skipIf(freemem() < 7e9)("calls of growing sizes all run in WebAssembly, and detach no buffer", () => {
  const { stdout } = project.node(["--trace-protector-invalidation", "sizes.js", "1", "1000", "1050", "2200"]);
  expect(stdout).toContain("1,1,1,1 1 true");
  expect(stdout).not.toContain("ArrayBufferDetaching");
});

test.skipIf(process.platform !== "linux")("a process with too little address space falls back", () => {
  const command = `ulimit -v 8000000; "${process.execPath}" sizes.js 1`;
  expect(spawnSync("bash", ["-c", command], { cwd: project.dir, encoding: "utf8" }).stdout).toBe("1 1 false\n");
});
