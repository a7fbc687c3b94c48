import { realpathSync } from "node:fs";
import { resolve } from "node:path";
import { keep, recall } from "../cache/cache.js";
import type { SourceOptions } from "./library.js";

// A package's bytes are the same on every machine, so where its definitions lie is noted in the cache.

const keyOf = (folder: string): readonly string[] => ["origin", realpathSync(folder)];

export function noteOrigin(folder: string, { dirs = [], builtin }: SourceOptions): void {
  keep<SourceOptions>([], keyOf(folder), { dirs: dirs.map((dir) => resolve(dir)), builtin });
}

export function recallOrigin(folder: string): SourceOptions | undefined {
  return recall([], keyOf(folder));
}
