import { readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const MOST_BYTES = 512 * 2 ** 20;
const TRIM_EVERY_MS = 60_000;
/** The folder may be one that the user named, so only files that are named as entries are counted or removed. */
const [SHARD, ENTRY] = [/^[0-9a-f]{2}$/, /^[0-9a-f]{62}(\.\d+)?$/];
/** What the smallest file takes on a disk. */
const BLOCK_BYTES = 4096;

export function trimIfDue(folder: string): void {
  const marker = join(folder, "lanesmith-trimmed");
  if (Math.abs(Date.now() - (statSync(marker, { throwIfNoEntry: false })?.mtimeMs ?? 0)) < TRIM_EVERY_MS) return;
  writeFileSync(marker, "");
  trim(folder, MOST_BYTES);
}

/** Removes the entries that have gone unused for longest, until the rest fit. */
export function trim(folder: string, mostBytes: number): void {
  const named = (parent: string, pattern: RegExp): string[] =>
    readdirSync(parent).flatMap((name) => (pattern.test(name) ? join(parent, name) : []));
  const entries = named(folder, SHARD)
    .flatMap((shard) => named(shard, ENTRY))
    .flatMap((file) => {
      const stats = statSync(file, { throwIfNoEntry: false });
      return stats ? [{ file, bytes: Math.max(stats.size, BLOCK_BYTES), used: stats.mtimeMs }] : [];
    });
  let total = 0;
  for (const { file, bytes } of entries.sort((a, b) => b.used - a.used)) {
    total += bytes;
    if (total > mostBytes) rmSync(file, { force: true });
  }
}
