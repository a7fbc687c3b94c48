// Makes the tarballs of a release: the two packages, and a prebuilt addon for each machine. It writes all or none.
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import { readLibrary } from "../generator/api/library.js";
import { temporaryFolder } from "../generator/cache/temporary.js";
import { findPackages } from "../generator/load/packages.js";
import { UsageError } from "../generator/model/diagnostic.js";
import { BUILTIN_PACKAGE, PACKAGE_ROOT } from "../generator/model/paths.js";
import type { OutputFile } from "../generator/render/files.js";
import { wordsOf } from "../generator/select/word-lists.js";
import { commit } from "../generator/write/commit.js";
import { buildAddonPackage } from "./release/addon-package.js";
import { MACHINES, planAddon } from "./release/machines.js";

interface ReleaseOptions {
  readonly out: string;
  readonly machines: string;
  readonly library?: string;
}

function write(folder: string, files: readonly OutputFile[]): void {
  const [fault] = commit(folder, files);
  if (fault) throw new UsageError(fault.message);
}

function pack(folder: string, destination: string): void {
  const args = ["pack", "--loglevel=error", "--ignore-scripts", "--pack-destination", destination];
  execFileSync("npm", args, { cwd: folder, stdio: ["ignore", "ignore", "inherit"] });
}

async function release({ out, machines, library: other }: ReleaseOptions, staging: string): Promise<void> {
  const [folder = BUILTIN_PACKAGE] = other === undefined ? [] : findPackages(other);
  const library = readLibrary(folder);
  const plans = wordsOf(machines).map((machine) => planAddon(machine, library));
  const packed = join(staging, "tarballs");
  mkdirSync(packed);
  for (const one of other === undefined ? [PACKAGE_ROOT, folder] : [folder]) pack(one, packed);
  for (const plan of plans) {
    console.log(`Building the addon for ${plan.machine} with ${plan.compiler.name}, which is slow the first time.`);
    write(join(staging, plan.machine), await buildAddonPackage(folder, library, plan));
    pack(join(staging, plan.machine), packed);
  }
  const tarballs = readdirSync(packed).map((path) => ({ path, content: readFileSync(join(packed, path)) }));
  write(out, tarballs);
  for (const { path, content } of tarballs) console.log(`${join(out, path)} (${(content.length / 1e6).toFixed(1)} MB)`);
}

const program = new Command("npm run release --")
  .option("--out <folder>", "where the tarballs go", join(".out", "release"))
  .option("--machines <list>", "those that get an addon", MACHINES.join())
  .option("--library <folder>", "a generated package to release in the place of the two")
  .parse();
const staging = temporaryFolder("release");
try {
  await release(program.opts<ReleaseOptions>(), staging);
} catch (thrown) {
  if (!(thrown instanceof UsageError)) throw thrown;
  console.error(thrown.message);
  process.exitCode = 1;
} finally {
  rmSync(staging, { recursive: true, force: true });
}
