// Nine workloads at several sizes, against plain loops, hand-written SIMD and simsimd.
// `WORK=dot,sum` and `SIZES=16,4096` choose a part.
import { mkdirSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import * as simsimd from "simsimd";
import { runContest } from "../harness.js";
import { drawChart } from "../peers/chart.js";
import { isChosen } from "../peers/choice.js";
import { binder, type Entrant, ORDINARY } from "../peers/entrant.js";
import { goalsTable, SIMSIMD } from "../peers/goals.js";
import { HAND_NATIVE, handNative } from "../peers/hand-native.js";
import { HAND_WASM, handWasm } from "../peers/hand-wasm.js";
import { type Arrays, lanesmith, nameOf } from "../peers/lanesmith.js";
import { nativePackage } from "../peers/native-package.js";
import { PLAIN } from "../peers/plain.js";
import { formatSize, markdownTable, type Result, speedOf } from "../peers/results.js";
import { WORKLOADS } from "../peers/workloads.js";

/** The hand-written sums keep all of four million terms in `f32` lanes, and lose this much. */
const TOLERANCE = 1e-3;

async function runnable(target: string, arrays: Arrays): Promise<Entrant[]> {
  try {
    return [await lanesmith(target, arrays)];
  } catch (error) {
    console.log(`Skipped ${nameOf(target, arrays)}: ${error instanceof Error ? error.message : error}`);
    return [];
  }
}

async function race(entrants: readonly Entrant[]): Promise<readonly Result[]> {
  const results: Result[] = [];
  for (const workload of WORKLOADS.filter(({ key }) => isChosen("WORK", key))) {
    for (const size of workload.sizes.filter((size) => isChosen("SIZES", size))) {
      const contenders = entrants.flatMap((entrant) => {
        ORDINARY.rewind();
        const trial = workload.enter(entrant, size);
        return trial ? [{ name: entrant.name, ...trial }] : [];
      });
      const title = `${workload.title}, ${formatSize(size)}`;
      results.push({ workload, size, timings: await runContest({ title, contenders, tolerance: TOLERANCE }) });
      for (const { storage } of entrants) storage.release();
    }
  }
  return results;
}

function speedTable(results: readonly Result[], names: readonly string[]): string {
  const rows = results.map((result) => [
    result.workload.title,
    formatSize(result.size),
    ...names.map((name) => {
      const speed = speedOf(result, name, PLAIN.name)?.median;
      return speed?.toFixed(speed < 10 ? 2 : 1) ?? "";
    }),
  ]);
  return markdownTable(["Work", "Size", ...names], rows);
}

function saveChart(results: readonly Result[], native: string): string {
  const node = Number.parseInt(process.versions.node, 10);
  const series = [
    { name: nameOf("simd128", "ordinary"), colour: "#9ec5f0" },
    { name: nameOf("simd128", "alloc"), colour: "#1f6fd0" },
    { name: HAND_WASM, colour: "#b4bac1" },
    { name: native, colour: "#d9480f" },
    { name: HAND_NATIVE, colour: "#6e7781" },
    { name: SIMSIMD, colour: "#2f9e6e" },
  ];
  const title = `Speed against a plain JavaScript loop, 4,096 elements, Node ${node}`;
  const shown = results.filter(({ size }) => size === 4096);
  const file = new URL(`../../../.out/speed-node${node}.svg`, import.meta.url);
  mkdirSync(new URL(".", file), { recursive: true });
  writeFileSync(file, drawChart(title, shown, series, PLAIN.name));
  return fileURLToPath(file);
}

export async function run(): Promise<void> {
  const wasm = ["simd128", "relaxed"].flatMap((target) => [runnable(target, "alloc"), runnable(target, "ordinary")]);
  const { arrayModule, targets } = await nativePackage();
  // These workloads have no use for optional features.
  const plain = targets.filter((target) => !target.includes("+"));
  const native = await Promise.all(plain.map((target) => lanesmith(target, "ordinary", arrayModule)));
  const best = native[0]?.name ?? "native";
  const entrants = [
    PLAIN,
    handWasm(),
    ...(await Promise.all(wasm)).flat(),
    ...native,
    ...(best === nameOf("avx512", "ordinary") ? [handNative()] : []),
    { name: SIMSIMD, storage: ORDINARY, calls: { dot: binder(simsimd.dot), cosine: binder(simsimd.cosine) } },
  ];
  const results = await race(entrants);
  const names = entrants.slice(1).map(({ name }) => name);
  console.log(`\nSpeed against the plain loop:\n\n${speedTable(results, names)}`);
  console.log(`\nGoals:\n\n${goalsTable(results, best)}`);
  console.log(`\nThe chart is in ${saveChart(results, best)}.`);
}
