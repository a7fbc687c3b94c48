import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { GenerateResult } from "lanesmith";
import { median } from "../harness.js";

interface Cost {
  readonly seconds: number;
  readonly megabytes: number;
}

interface Entry {
  readonly name?: string;
  readonly functor?: string;
}

interface Manifest {
  readonly documents: readonly {
    readonly data: { readonly family?: string; readonly primitives?: Entry[]; readonly extensions?: Entry[] };
  }[];
}

const ROUNDS = 5;

const COMMAND = fileURLToPath(new URL("bin/lanesmith.js", import.meta.resolve("lanesmith/package.json")));
const PRINT_MEMORY = `data:text/javascript,import { isMainThread } from "node:worker_threads";
  if (isMainThread) process.on("exit", () => console.error(process.resourceUsage().maxRSS));`;

/** The whole command, from the start of its process. */
function measure(args: readonly string[], env: NodeJS.ProcessEnv): Cost {
  const command = ["--import", PRINT_MEMORY, COMMAND, "generate", "--json", ...args];
  const start = performance.now();
  const child = spawnSync(process.execPath, command, { encoding: "utf8", env: { ...process.env, ...env } });
  const seconds = (performance.now() - start) / 1000;
  if (!child.stdout) throw new Error(`generate failed: ${child.stderr}`);
  const { diagnostics }: GenerateResult = JSON.parse(child.stdout);
  const fault = diagnostics.find(({ severity, code }) => severity === "error" && code !== "drift/missing");
  if (fault) throw new Error(`generate failed: ${fault.message}`);
  return { seconds, megabytes: Number(child.stderr.trim().split("\n").at(-1)) / 1024 };
}

function report(title: string, rounds: number, run: () => Cost): Cost {
  const costs = Array.from({ length: rounds }, run);
  const times = costs.map(({ seconds }) => seconds);
  const cost = { seconds: median(times), megabytes: median(costs.map(({ megabytes }) => megabytes)) };
  const range = rounds > 1 ? ` (${Math.min(...times).toFixed(2)} to ${Math.max(...times).toFixed(2)})` : "";
  console.log(`  ${title.padEnd(44)} ${cost.seconds.toFixed(2)} s${range}, ${cost.megabytes.toFixed(0)} MB`);
  return cost;
}

/** Writes a package's definitions with each primitive in them `count` times, under other names. */
function writeCopies(packageFolder: string, folder: string, count: number): number {
  const { documents }: Manifest = JSON.parse(readFileSync(join(packageFolder, "library.json"), "utf8"));
  mkdirSync(folder);
  cpSync(join(packageFolder, "src", "algorithms"), join(folder, "algorithms"), { recursive: true });
  for (const [position, { data }] of documents.entries()) {
    for (let copy = 0; copy < (data.family ? count : 1); copy++) {
      const renamed = (name?: string): string | undefined => (name && copy > 0 ? `${name}Copy${copy}` : name);
      const rename = (entry: Entry): Entry => ({
        ...entry,
        name: renamed(entry.name),
        functor: renamed(entry.functor),
      });
      const [primitives, extensions] = [data.primitives?.map(rename), data.extensions?.map(rename)];
      const document = { ...data, family: renamed(data.family), primitives, extensions };
      writeFileSync(join(folder, `${position}-${copy}.yaml`), JSON.stringify(document, undefined, 2));
    }
  }
  return count * documents.flatMap(({ data }) => data.primitives ?? []).length;
}

export async function run(): Promise<void> {
  const scratch = mkdtempSync(join(tmpdir(), "lanesmith-bench-"));
  const out = join(scratch, "package");
  // With no package to compare with, the source is rendered and every file is missing.
  const sourceOnly = ["--check", "--out", join(scratch, "nowhere")];
  const [cached, uncached] = [{ LANESMITH_CACHE: join(scratch, "cache") }, { LANESMITH_CACHE: "off" }];
  try {
    console.log("\nThe built-in library, for every target");
    report("source, with no cache", ROUNDS, () => measure(sourceOnly, uncached));
    report("complete package, from an empty cache", 1, () => measure(["--out", out], cached));
    report("complete package, when nothing changed", ROUNDS, () => measure(["--out", out], cached));

    console.log("\nThe source of copies of the library, given as a user's folder, with no cache and no C compiler");
    const [one, ten] = [1, 10].map((count) => {
      const folder = join(scratch, `times-${count}`);
      const args = [folder, "--no-builtin", ...sourceOnly];
      const title = `${writeCopies(out, folder, count)} functors`;
      return report(title, 1, () => measure(args, { ...uncached, CC: join(scratch, "no-compiler") }));
    });
    const [time, memory] = [ten.seconds / one.seconds, ten.megabytes / one.megabytes];
    console.log(`  Ten times the primitives take ${time.toFixed(1)}× the time and ${memory.toFixed(1)}× the memory.`);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
