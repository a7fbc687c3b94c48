import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { systemCompiler } from "../../generator/build/native/compiler.js";
import { readPage } from "../support/manual.js";
import { NATIVE_TARGETS } from "../support/native.js";
import { workspace } from "../support/workspace.js";

test.skipIf(!NATIVE_TARGETS.includes("avx2"))("the manual's C program builds with no warning, and runs", () => {
  const manual = readPage("docs/native.md");
  const [, source, command, output] = /```c\n(.*?)```\s+```\n\$ cc (.*?)\n\$ \S+\n(.*?)```/s.exec(manual);
  const project = workspace({ "sum.c": source });
  const { program, args } = systemCompiler();
  const flags = command.split(" ");
  const built = spawnSync(program, [...args, "-Wall", "-Wextra", ...flags], { cwd: project.dir, encoding: "utf8" });
  expect([built.stderr, built.status]).toEqual(["", 0]);
  expect(spawnSync(project.path("sum"), { encoding: "utf8" }).stdout).toBe(output);
});
