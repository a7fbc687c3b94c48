import { randomBytes } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { beforeAll, describe, expect, test } from "vitest";
import { BUILTIN_PACKAGE } from "../../generator/model/paths.js";
import { decodeBase64 } from "../../runtime/base64.js";
import { CHROMIUM, openPage, serve } from "../support/browser.js";
import { compile } from "../support/kernels.js";

let project;
beforeAll(async () => {
  ({ project } = await compile(
    `export function inc(a: Float32Array): void { f32.apply(a, a, (x) => x + 1); }
    export function ends(a: Uint8Array): number { return ++a[0] + ++a[a.length - 1]; }
    export const third = (): number => f32.extract(f32.iota(), 2);`,
    { targets: "min" },
  ));
});

const IMPORTS = `import { alloc, exp, sum } from "lanesmith/array";
  import { explainTarget } from "lanesmith/runtime";
  import { ends, inc, third } from "./out/kernels.js";`;

/** The host is watched, and can be made to refuse. No addon is loaded, even where one is installed. */
const HOST = `delete process.getBuiltinModule;
  const host = { memories: [], mostPages: Infinity, compiles: true };
  WebAssembly.Memory = new Proxy(WebAssembly.Memory, { construct(Memory, [limits]) {
    if (limits.initial > host.mostPages) throw new RangeError("could not allocate memory");
    const memory = new Memory(limits);
    host.memories.push(memory.buffer);
    return memory;
  } });
  WebAssembly.Module = new Proxy(WebAssembly.Module, { construct(Module, args) {
    if (!host.compiles) throw new WebAssembly.CompileError("disallowed by embedder");
    return new Module(...args);
  } });
  const ones = (length) => new Float32Array(length).fill(1);
  const after = (kernel, array) => (kernel(array), array.at(-1));
  const why = (f, target = "simd128") => explainTarget(f).better.find((one) => one.target === target)?.reason;
  const thrownBy = (work) => { try { work(); } catch ({ message }) { return message; } };`;

function run(code, env = {}) {
  const script = `${IMPORTS} ${HOST} console.log(JSON.stringify((() => { ${code} })()));`;
  const { stdout, stderr } = project.node(["--input-type=module", "-e", script], env);
  expect(stderr).toBe("");
  return JSON.parse(stdout);
}

test("base64 is decoded at every length", () => {
  const all = Buffer.concat([Buffer.from([0xfb, 0xef, 0xff]), randomBytes(300)]);
  for (const length of [0, 1, 2, 3, 4, 301, 302, 303]) {
    const bytes = all.subarray(0, length);
    expect(decodeBase64(bytes.toString("base64"))).toEqual(new Uint8Array(bytes));
  }
});

test("no file that a program loads uses `import.meta`, which CommonJS loaders such as Jest's refuse", () => {
  const folder = join(BUILTIN_PACKAGE, "dist");
  const files = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".js"));
  expect(files).toContain(join("runtime", "native.js"));
  expect(files.filter((name) => readFileSync(join(folder, name), "utf8").includes("import.meta"))).toEqual([]);
});

describe("a host that passes the probe", () => {
  test("and refuses a memory gets the next target, unless one is forced", () => {
    const found = run(`host.mostPages = 0;
      return [sum(ones(1000)), sum(alloc(Float32Array, 99).fill(2)), after(inc, ones(99)), sum.target, inc.target,
        why(sum), why(inc), thrownBy(() => inc.on("simd128"))];`);
    const cause = expect.stringContaining("could not allocate memory");
    expect(found).toEqual([1000, 198, 2, "scalar", "scalar", cause, cause, cause]);
  });

  test("and refuses later compilations keeps what it has compiled", () => {
    const found = run(`sum(ones(99)); host.compiles = false;
      const where = new Uint8Array(99_999).fill(1, 9);
      return [sum(exp(new Float32Array(99_999)), { where }), after(inc, ones(99)), sum.target !== "scalar", exp.target, why(inc)];`);
    expect(found).toEqual([99_990, 2, true, "scalar", expect.stringContaining("disallowed by embedder")]);
  });

  test("and refuses a large memory runs only the large calls in JavaScript", () => {
    const found = run(`host.mostPages = 300;
      return [after(inc, ones(5e6)), inc.target, why(inc), thrownBy(() => inc.on("simd128")(ones(5e6)))];`);
    expect(found).toEqual([
      2,
      "simd128",
      expect.stringContaining("ran on scalar"),
      expect.stringContaining("do not fit"),
    ]);
  });
});

describe("memories", () => {
  test.each([
    ["kernels and array functions share one", "sum(ones(99)); inc(ones(1e6));", 1],
    ["which is that of alloc, if that came first", "alloc(Uint8Array, 1); sum(ones(99)); inc(ones(5e6));", 1],
    ["and alloc takes over the one for large calls", "inc(ones(5e6)); inc(ones(6e6)); alloc(Uint8Array, 1);", 2],
    ["alloc has none where nothing compiles", "host.compiles = false; alloc(Uint8Array, 1);", 0],
    ["or where JavaScript is forced", 'globalThis.LANESMITH_TARGET = "scalar"; sum(alloc(Uint8Array, 99));', 0],
  ])("%s", (_, code, count) => expect(run(`${code} return host.memories.length;`)).toBe(count));

  test("no buffer is detached, and a call does not depend on the sizes before it", () => {
    const found = run(`const all = new Uint8Array(3e7);
      const results = [1e3, 1e6, 2e7, 3e7, 1e6].map((length) => ends(all.subarray(0, length)));
      return [results, why(ends) ?? null, host.memories.every(({ byteLength }) => byteLength > 0)];`);
    expect(found).toEqual([[2, 3, 4, 5, 7], null, true]);
  });
});

describe("explainTarget", () => {
  test("gives every better target, and its reason", () => {
    const [kernel, pinned, lacking, installable, absent, uncompiled] = run(`return [
      explainTarget(inc), why(inc.on("scalar")), why(third.on("scalar"), "scalar"), why(sum, "avx2"),
      thrownBy(() => explainTarget(exp, Int8Array)), thrownBy(() => explainTarget(() => 1))];`);
    expect(kernel.target).toBe("simd128");
    expect(kernel.better).toEqual(
      ["avx512", "avx2", "sse4", "neon", "relaxed"].map((target) => ({
        target,
        reason: expect.stringContaining("not built"),
      })),
    );
    expect(pinned).toBe('`on` asks for "scalar".');
    expect(lacking).toContain("from 0 to 0");
    expect(installable).toContain("Node 20.16");
    expect(absent).toContain("does not take Int8Array");
    expect(uncompiled).toContain("runs on `reference`");
  });

  test.each([
    ["delete globalThis.WebAssembly", "has no WebAssembly"],
    ["host.compiles = false", "refused to compile WebAssembly: CompileError: disallowed"],
    ['globalThis.LANESMITH_TARGET = "scalar"', 'LANESMITH_TARGET asks for "scalar"'],
  ])("after %s", (code, reason) => {
    const found = run(`${code}; return [why(inc), why(sum), explainTarget(sum, BigInt64Array).target];`);
    expect(found).toEqual([expect.stringContaining(reason), expect.stringContaining(reason), "scalar"]);
  });
});

test.skipIf(!CHROMIUM)("an AudioWorklet runs WebAssembly, and can explain its target", async () => {
  project.write("site/index.html", "<!doctype html><title>Audio</title>");
  project.write(
    "worklet.js",
    `${IMPORTS} registerProcessor("probe", class extends AudioWorkletProcessor {
      constructor() {
        super();
        const a = new Float32Array(128);
        inc(a);
        this.port.postMessage([sum(a), inc.target, sum.target, explainTarget(sum).better[0]]);
      }
      process() { return true; }
    });`,
  );
  buildSync({ entryPoints: [project.path("worklet.js")], bundle: true, format: "esm", outdir: project.path("site") });
  const { page } = await openPage();
  await page.goto(await serve(project.path("site")));
  const found = await page.evaluate(`(async () => {
    const context = new OfflineAudioContext(1, 128, 44100);
    await context.audioWorklet.addModule("worklet.js");
    const { port } = new AudioWorkletNode(context, "probe");
    return new Promise((done) => { port.onmessage = ({ data }) => done(data); });
  })()`);
  expect(found).toEqual([128, "simd128", "relaxed", { target: "avx512", reason: "This bundle is for browsers." }]);
});
