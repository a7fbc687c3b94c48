import { buildSync } from "esbuild";
import { afterAll, expect, test } from "vitest";
import { workspace } from "../support/workspace.js";
import { array, difference, randomArray, resident, TARGETS } from "./support.js";

const { setThreads } = array;
afterAll(() => setThreads(1));

test.each(TARGETS.slice(1))("on %s, results have the same bits on any number of threads", async (target) => {
  const [exp, pow, lessThan, matMul, dotRows] = ["exp", "pow", "lessThan", "matMul", "dotRows"].map((name) =>
    array[name].on(target),
  );
  const a = randomArray("f32", 600_001, 1);
  const [left, right] = [
    { data: a, shape: [203, 300], stride: [1, 203] },
    { data: a, shape: [300, 150], offset: 9 },
  ];
  const results = () => {
    const own = resident(a);
    return [
      exp(a),
      exp(own, { out: own }),
      pow(2, a),
      lessThan(a, 0),
      matMul(left, right).data,
      dotRows(a.subarray(0, 100), a.subarray(1)),
    ];
  };
  setThreads(1);
  const expected = results();
  for (const count of [2, 3]) {
    setThreads(count);
    // At first the workers have not started.
    for (const pause of [0, 150]) {
      await new Promise((resolve) => setTimeout(resolve, pause));
      expect(results().map((result, i) => difference(result, expected[i]))).toEqual(expected.map(() => undefined));
    }
  }
});

test("a worker does some of the tasks, and does not keep the process alive", () => {
  const script = `
    delete process.dlopen;
    const { exp, setThreads } = await import("lanesmith/array");
    const { exchange } = Atomics;
    let done = 0;
    Atomics.exchange = (...args) => { const state = exchange(...args); done += state === 3; return state; };
    setThreads(2);
    const a = new Float32Array(2 ** 20);
    for (let tries = 0; done === 0 && tries < 3000; tries++) exp(a, { out: a.fill(0) });
    console.log(done > 0, a.every((x) => x === 1));`;
  expect(workspace().node(["--input-type=module", "-e", script])).toMatchObject({ status: 0, stdout: "true true\n" });
});

test("without shared memory, calls run on one thread", () => {
  const script = `
    delete globalThis.SharedArrayBuffer;
    const { exp, setThreads } = await import("lanesmith/array");
    setThreads(4);
    console.log(exp(new Float32Array(2 ** 20)).every((x) => x === 1));`;
  expect(workspace().node(["--input-type=module", "-e", script]).stdout).toBe("true\n");
});

test("a bundle that does not call it has no code for threads", () => {
  const textOf = (names) => {
    const project = workspace({ "main.js": `export { ${names} } from "lanesmith/array";` });
    return buildSync({ entryPoints: [project.path("main.js")], bundle: true, format: "esm", write: false })
      .outputFiles[0].text;
  };
  expect(textOf("exp, matMul, dotRows")).not.toMatch(/Atomics|Worker|together/);
  expect(textOf("setThreads")).toMatch(/Atomics/);
});

test("the count is a whole number from 1", () => {
  expect(() => setThreads(0)).toThrow(new RangeError("setThreads: `count` must be an integer from 1 to 256, not 0."));
  expect(() => setThreads("2")).toThrow(TypeError);
});
