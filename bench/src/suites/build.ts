import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { median } from "../harness.js";

const ROOT = fileURLToPath(new URL(".", import.meta.resolve("lanesmith/package.json")));
const ROUNDS = 3;
const GOAL_SECONDS = 3;

/** A typical file: these examples together, with loops of their own, loop forms and helpers. */
const EXAMPLES = ["dot", "bytes", "particles", "filter"];
const SOFTPLUS = `export function softplus(out: Float32Array, a: Float32Array): void {
  f32.apply(out, a, (x) => (x > 20 ? x : Math.log1p(Math.exp(x))));
}`;
const IMPORTS = 'import { f32, i32, u8, type int, type Mask, type Vec } from "lanesmith/simd";';

/** Each copy gets names and a parameter of its own, since kernels with the same code would be optimized only once. */
function sourceOf(copies: number): string {
  const examples = EXAMPLES.map((name) => readFileSync(join(ROOT, "examples", `${name}.simd.ts`), "utf8"));
  const body = [...examples, SOFTPLUS].join("\n").replace(/^import .*\n/gm, "");
  const names = Array.from(body.matchAll(/^(?:export )?(?:function|const) (\w+)/gm), ([, name]) => name);
  const copyOf = (copy: number): string =>
    body
      .replace(new RegExp(`(?<![.\\w])(${names.join("|")})\\b`, "g"), `$1${copy}`)
      .replace(/^(export function \w+\()/gm, `$1copy${copy}: int, `);
  return [IMPORTS, ...Array.from({ length: copies }, (_, copy) => copyOf(copy))].join("\n");
}

/** The whole command, from the start of its process. */
function secondsToBuild(folder: string, cache: string): number {
  const args = [join(ROOT, "bin/lanesmith.js"), "build", "kernels.ts", "--out", "out"];
  const env = { ...process.env, LANESMITH_CACHE: cache };
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, args, { cwd: folder, env, encoding: "utf8" });
  if (status !== 0) throw new Error(stderr);
  return (performance.now() - start) / 1000;
}

function measure(folder: string, title: string, copies: number, cache = "off"): number {
  const source = sourceOf(copies);
  writeFileSync(join(folder, "kernels.ts"), source);
  if (cache !== "off") secondsToBuild(folder, cache);
  const times = Array.from({ length: ROUNDS }, () => secondsToBuild(folder, cache));
  const size = `${source.match(/^export /gm)?.length} kernels, ${source.split("\n").length} lines`;
  const range = `${Math.min(...times).toFixed(2)} to ${Math.max(...times).toFixed(2)}`;
  console.log(`  ${title.padEnd(28)} ${size.padEnd(26)} ${median(times).toFixed(2)} s (${range})`);
  return median(times);
}

export async function run(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "lanesmith-bench-"));
  try {
    console.log("\nlanesmith build, for scalar, simd128 and relaxed");
    const typical = measure(folder, "typical file, no cache", 1);
    measure(folder, "typical file, built before", 1, join(folder, "cache"));
    const fivefold = measure(folder, "five times the size", 5);
    const tenfold = measure(folder, "ten times the size", 10);
    const [early, late] = [(fivefold - typical) / 4, (tenfold - fivefold) / 5];
    console.log(`  The typical file ${typical <= GOAL_SECONDS ? "meets" : "misses"} the goal of ${GOAL_SECONDS} s.`);
    console.log(`  Ten times the size takes ${(tenfold / typical).toFixed(1)}× as long.`);
    console.log(`  One more copy adds ${early.toFixed(2)} s up to five, and ${late.toFixed(2)} s from there to ten.`);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
