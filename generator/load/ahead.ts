import { once } from "node:events";
import { Worker } from "node:worker_threads";
import type { Staged } from "../model/diagnostic.js";
import { BUILTIN_PRIMITIVES } from "../model/paths.js";
import { USES_THREADS } from "../model/threads.js";
import type { Parsed } from "./parse.js";

/** Files by their text. One with a fault is left out, to be parsed again where its faults are reported. */
export type ParsedFiles = ReadonlyMap<string, Staged<Parsed>>;

let parsed: ParsedFiles | undefined;

/**
 * Waits for a command's code, and meanwhile parses the built-in YAML on another thread, which takes about as long as
 * loading TypeScript does. It only ever saves time: what the thread does not deliver is parsed on this one.
 */
export async function withBuiltInParsed<T>(
  { builtin = true }: { readonly builtin?: boolean | undefined },
  loading: Promise<T>,
): Promise<T> {
  const [code] = await Promise.all([loading, builtin && USES_THREADS && !parsed && parseOnThread()]);
  return code;
}

async function parseOnThread(): Promise<void> {
  parsed = new Map();
  try {
    // The host's own options, such as `--input-type`, may make no sense for this file.
    const options = { workerData: BUILTIN_PRIMITIVES, execArgv: [] };
    [parsed] = await once(new Worker(new URL("ahead-thread.js", import.meta.url), options), "message");
  } catch {
    // A host may forbid threads.
  }
}

export function parsedAhead(text: string): Staged<Parsed> | undefined {
  return parsed?.get(text);
}
