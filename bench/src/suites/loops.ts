// Eight plain loops: as JavaScript, compiled by Lanesmith, and in C through `clang -O3`. `WORK=fir,dot` chooses a part.
import { createHash } from "node:crypto";
import { type Contender, formatRatio, ratioOf, runContest, type Timings } from "../harness.js";
import { CLANG_NATIVE, CLANG_WASM, clangNative, clangWasm, MissingTool } from "../loops/clang.js";
import { compiled, type Entrant, JAVASCRIPT } from "../loops/entrants.js";
import { type Elements, ROUNDS, WORKLOADS, type Workload } from "../loops/workloads.js";
import { isChosen } from "../peers/choice.js";
import { ORDINARY } from "../peers/entrant.js";
import { nameOf } from "../peers/lanesmith.js";
import { formatSize, markdownTable } from "../peers/results.js";

/** Best first. */
const C_TARGETS = ["avx512", "avx2", "sse4", "neon"];
/** Sums in `f32` lanes, against JavaScript's in `f64`. */
const FAST_TOLERANCE = 1e-5;

type Row = readonly [title: string, timings: Timings];

function skip(name: string, error: unknown): [] {
  console.log(`Skipped ${name}: ${error instanceof Error ? error.message : error}`);
  return [];
}

function ifInstalled(name: string, make: () => Entrant): Entrant[] {
  try {
    return [make()];
  } catch (error) {
    if (error instanceof MissingTool) return skip(name, error);
    throw error;
  }
}

function hashOf(result: unknown, out: Elements): number {
  return createHash("sha256").update(String(result)).update(out).digest().readUIntBE(0, 6);
}

/** The weights make an element in the wrong place count. */
const weightedSumOf = (out: Elements): number => Array.from(out).reduce((sum, x, i) => sum + x * (1 + (i % 7)), 0);

function enter({ name, storage, bind }: Entrant, workload: Workload): Contender {
  ORDINARY.rewind();
  const call = workload.callIn({
    floats: (length) => storage.floats(length).fill(0),
    ints: (length) => storage.ints(length).fill(0),
    bytes: (length) => storage.bytes(length).fill(0),
  });
  const { out } = call;
  const run = bind(workload.name, call);
  if (!out) return { name, run };
  const digest = (result: unknown): number => {
    const value = workload.isFast ? weightedSumOf(out) : hashOf(result, out);
    // Entrants share the ordinary arrays, and none may pass on what another wrote.
    out.fill(0);
    return value;
  };
  return { name, run, digest };
}

function tableOf(rows: readonly Row[], pairs: readonly (readonly [contender: string, peer: string])[]): string {
  const cells = rows.map(([title, timings]) => [
    title,
    ...pairs.map(([one, peer]) =>
      timings[one] && timings[peer] ? formatRatio(ratioOf(timings[one], timings[peer])) : "skipped",
    ),
  ]);
  return markdownTable(["Loop", ...pairs.map(([one]) => one)], cells);
}

export async function run(): Promise<void> {
  const wasm = [await compiled("simd128", "ordinary"), await compiled("simd128", "alloc")];
  const attempts = C_TARGETS.map((target) => compiled(target, "ordinary").catch((error) => skip(target, error)));
  const native = (await Promise.all(attempts)).flat();
  const others = [...wasm, ...ifInstalled(CLANG_WASM, clangWasm), ...native, ...ifInstalled(CLANG_NATIVE, clangNative)];
  const entrants = [JAVASCRIPT, ...others];
  const rows: Row[] = [];
  for (const workload of WORKLOADS.filter(({ name }) => isChosen("WORK", name))) {
    const timings = await runContest({
      title: `${workload.title} (${workload.name}), ${formatSize(ROUNDS)} rounds`,
      contenders: entrants.map((entrant) => enter(entrant, workload)),
      tolerance: workload.isFast ? FAST_TOLERANCE : 0,
    });
    rows.push([workload.title, timings]);
    for (const { storage } of entrants) storage.release();
  }
  const againstSource = others.map(({ name }) => [name, JAVASCRIPT.name] as const);
  const againstClang = [
    [nameOf("simd128", "alloc"), CLANG_WASM],
    [native[0]?.name ?? "native", CLANG_NATIVE],
  ] as const;
  console.log(`\nSpeed against JavaScript:\n\n${tableOf(rows, againstSource)}`);
  console.log(`\nSpeed against clang, for the same kind of target:\n\n${tableOf(rows, againstClang)}`);
}
