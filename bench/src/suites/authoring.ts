// The loop of someone who writes a primitive: change a line, generate, build.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { formatRatio, median, ratioOf } from "../harness.js";

const ROUNDS = 7;
const COMMAND = fileURLToPath(new URL("bin/lanesmith.js", import.meta.resolve("lanesmith/package.json")));

export async function run(): Promise<void> {
  const cwd = mkdtempSync(join(tmpdir(), "lanesmith-bench-"));
  const env = { ...process.env, LANESMITH_CACHE: join(cwd, "cache") };
  const secondsOf = (command: string): number => {
    const start = performance.now();
    const { status, stderr } = spawnSync(process.execPath, [COMMAND, command], { cwd, env, encoding: "utf8" });
    if (status !== 0) throw new Error(stderr);
    return (performance.now() - start) / 1000;
  };
  try {
    for (const command of ["init", "generate", "build"]) secondsOf(command);
    const file = join(cwd, "primitives", "blending.yaml");
    const original = readFileSync(file, "utf8");
    const rounds = Array.from({ length: ROUNDS }, (_, round) => {
      writeFileSync(file, original.replace("return V.add(a,", `return V.add(V.add(a, ${round}),`));
      const generate = secondsOf("generate");
      return { generate, loop: generate + secondsOf("build"), build: secondsOf("build") };
    });
    const timesOf = (key: keyof (typeof rounds)[number]): number[] => rounds.map((round) => round[key]);
    console.log("\nThe starter project, after a change to one line of its primitive");
    for (const key of ["generate", "build"] as const)
      console.log(`  ${key.padEnd(10)} ${median(timesOf(key)).toFixed(2)} s`);
    console.log(
      `  generate and build take ${formatRatio(ratioOf(timesOf("build"), timesOf("loop")))} as long as build alone`,
    );
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}
