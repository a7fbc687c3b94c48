import type { Stats } from "node:fs";
import { basename, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { type FSWatcher, watch as watchPaths } from "chokidar";

export interface WatchOptions {
  /** Does the work and reports on it. Gives the files and folders to follow until the next run, which need not exist. */
  run(): Promise<readonly string[]>;
  /** Whether a file in a followed folder is an input. What `run` writes must not be. */
  isInput(file: string): boolean;
  /** Ends the watch, after the run in progress. */
  readonly signal?: AbortSignal | undefined;
}

/** Editors and `generate` save in several steps. */
const SETTLING_MS = 50;

/** Runs now, and again after each change, one run at a time. A change during a run leads to one more. */
export async function watch({ run, isInput, signal }: WatchOptions): Promise<void> {
  let watcher: FSWatcher | undefined;
  let change = new Trigger();
  const stop = (): void => change.fire();
  signal?.addEventListener("abort", stop);
  try {
    while (!signal?.aborted) {
      change = new Trigger();
      const started = Date.now();
      const paths = await run();
      // The old watcher stays until the new one is ready, so that no change falls between them.
      const previous = watcher;
      watcher = await follow(paths, isInput, started, () => change.fire());
      await previous?.close();
      await change.fired;
      await sleep(SETTLING_MS);
    }
  } finally {
    signal?.removeEventListener("abort", stop);
    await watcher?.close();
  }
}

class Trigger {
  fire = (): void => {};
  readonly fired = new Promise<void>((resolve) => {
    this.fire = resolve;
  });
}

/** Reports every later change, and also a file that has changed since `started`, when nothing may have followed it. */
async function follow(
  paths: readonly string[],
  isInput: WatchOptions["isInput"],
  started: number,
  onChange: () => void,
): Promise<FSWatcher> {
  const named = new Set(paths.map((path) => resolve(path)));
  const ignored = (path: string, stats?: Stats): boolean => {
    if (!stats || named.has(resolve(path))) return false;
    return stats.isFile() ? !isInput(resolve(path)) : /^(node_modules|\.git)$/.test(basename(path));
  };
  const watcher = watchPaths([...named], { ignored, alwaysStat: true, ignorePermissionErrors: true });
  let isReady = false;
  const isRecent = (stats?: Stats): boolean =>
    stats !== undefined && stats.ctimeMs >= started && stats.ctimeMs <= Date.now() + 1;
  watcher.on("add", (_, stats) => (isReady || isRecent(stats)) && onChange());
  watcher.on("change", onChange).on("unlink", onChange);
  await new Promise<void>((ready, fail) => watcher.once("ready", ready).on("error", fail));
  isReady = true;
  return watcher;
}
