import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { expect, onTestFinished, test } from "vitest";
import { PACKAGE_ROOT } from "../../generator/model/paths.js";
import { workspace } from "../support/workspace.js";

test("build --watch follows imports, missing files and globs, and outlives faults", async () => {
  const project = workspace({
    "src/k.ts": 'import { N } from "../shared/n.js";\nexport function f(): number { return N; }',
  });
  const args = [`${PACKAGE_ROOT}/bin/lanesmith.js`, "build", "src/*.ts", "--out", "src/out", "--targets", "scalar"];
  const child = spawn(process.execPath, [...args, "--watch"], {
    cwd: project.dir,
    stdio: ["ignore", "pipe", "ignore"],
  });
  onTestFinished(() => child.kill("SIGKILL"));
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const nextReport = async () => {
    const { value, done } = await lines.next();
    expect(done).toBe(false);
    return value === "Watching for changes." ? "" : `${value}\n${await nextReport()}`;
  };
  const change = (name, content) => {
    project.write(name, content);
    return nextReport();
  };

  expect(await nextReport()).toBe("");
  expect(await change("shared/n.ts", "export const N = 1234;")).toContain("built f for scalar");
  expect(project.read("src/out/k.js")).toContain("1234");
  expect(await change("shared/n.ts", "export const N = ;")).toBe("");
  expect(project.read("src/out/k.js")).toContain("1234");
  await change("shared/n.ts", "export const N = 5678;");
  expect(project.read("src/out/k.js")).toContain("5678");
  expect(await change("src/more.ts", "export function g(): void {}")).toContain("built g for scalar");
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([0, null]);
});
