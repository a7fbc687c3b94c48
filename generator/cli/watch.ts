import { UsageError } from "../model/diagnostic.js";
import type { WatchOptions } from "../watch/watch.js";

/** A command's `--watch`. It goes on until it is interrupted. Only a call that is wrong from the start ends it. */
export async function watchCommand({ run, isInput }: Omit<WatchOptions, "signal">, printsJson = false): Promise<void> {
  const { watch } = await import("../watch/watch.js");
  const interruption = new AbortController();
  // With a handler, a signal waits for the write in progress. A second one ends the process at once.
  for (const name of ["SIGINT", "SIGTERM"]) process.once(name, () => interruption.abort());
  let inputs: readonly string[] | undefined;
  const runAndGoOn = async (): Promise<readonly string[]> => {
    try {
      inputs = await run();
    } catch (thrown) {
      if (!inputs || !(thrown instanceof UsageError)) throw thrown;
      console.error(`error: ${thrown.message}`);
    }
    (printsJson ? console.error : console.log)("Watching for changes.");
    return inputs;
  };
  await watch({ run: runAndGoOn, isInput, signal: interruption.signal });
}
