// What a consumer of /array pays: to load it, to bundle it, and for each call on ordinary arrays.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { workloads } from "../array-workloads.js";
import { formatRatio, median, type Ratio, ratioOf, timeContest } from "../harness.js";

const GOALS = { startMilliseconds: 30, bundleBytes: 15_000 };
const STARTS = 15;
const LENGTHS = [1024, 65_536, 1_048_576];

const verdict = (isMet: boolean): string => (isMet ? "met" : "MISSED");

function reportStart(): void {
  const program = fileURLToPath(new URL("../first-call.js", import.meta.url));
  const times = Array.from({ length: STARTS }, () => {
    const child = spawnSync(process.execPath, [program], { encoding: "utf8" });
    if (child.status !== 0) throw new Error(`The import failed: ${child.stderr}`);
    return Number(child.stdout);
  });
  const range = `${Math.min(...times).toFixed(1)} to ${Math.max(...times).toFixed(1)}`;
  const goal = `goal ${GOALS.startMilliseconds} ms: ${verdict(median(times) <= GOALS.startMilliseconds)}`;
  console.log(`\nImport plus first call, in a new process: ${median(times).toFixed(1)} ms (${range}); ${goal}`);
}

function reportBundle(): void {
  const stdin = { contents: 'export { dot } from "lanesmith/array";', resolveDir: process.cwd() };
  const [{ text }] = buildSync({ stdin, bundle: true, minify: true, format: "esm", write: false }).outputFiles;
  const { length } = gzipSync(text);
  const goal = `goal ${GOALS.bundleBytes}: ${verdict(length <= GOALS.bundleBytes)}`;
  console.log(`A minified browser bundle with only dot: ${length} bytes gzipped; ${goal}`);
}

async function reportCalls(): Promise<void> {
  console.log(`\nSpeed on ordinary arrays against the plain loop, at ${LENGTHS.join(", ")} elements`);
  const slower: string[] = [];
  const all = workloads();
  for (const { title, contestAt } of all) {
    const ratios: Ratio[] = [];
    for (const length of LENGTHS) {
      const { plain, lanesmith } = await timeContest({ ...contestAt(length), rounds: 3 });
      ratios.push(ratioOf(lanesmith, plain));
    }
    if (ratios.some((ratio) => ratio.median < 1)) slower.push(title);
    console.log(`  ${title.padEnd(36)} ${ratios.map((ratio) => formatRatio(ratio).padEnd(26)).join("")}`);
  }
  console.log(`\nNo slower in ${all.length - slower.length} of ${all.length}: ${verdict(slower.length === 0)}`);
  if (slower.length > 0) console.log(`Slower: ${slower.join(", ")}`);
}

export async function run(): Promise<void> {
  reportStart();
  reportBundle();
  await reportCalls();
}
