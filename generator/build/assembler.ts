import { availableParallelism } from "node:os";
import { SHARE_ENV, Worker } from "node:worker_threads";
import type { Job, Outcome } from "./wasm.js";

/** Each holds its own copy of Binaryen, which takes much memory. */
const MOST_THREADS = Math.min(availableParallelism(), 4);
/** One core gains nothing from a second thread, and Node cannot start one from TypeScript source. */
const USES_THREADS = MOST_THREADS > 1 && import.meta.url.endsWith(".js");
/** A thread takes about as long to start as this many jobs take. */
const LONG_QUEUE = 32;

/** Binaryen, beside the thread that lowers and type-checks. It keeps the process alive only while it has jobs. */
class AssemblerThread {
  // The host's own options, such as `--input-type`, may make no sense for this file.
  private readonly worker = new Worker(new URL("assembler-thread.js", import.meta.url), {
    env: SHARE_ENV,
    execArgv: [],
  });
  /** Jobs are answered in order. */
  private readonly waiting: { resolve(outcome: Outcome): void; reject(reason: unknown): void }[] = [];

  constructor(onFailure: () => void) {
    this.worker.on("message", (outcome: Outcome) => {
      this.waiting.shift()?.resolve(outcome);
      if (this.waiting.length === 0) this.worker.unref();
    });
    this.worker.on("error", (reason) => {
      onFailure();
      for (const { reject } of this.waiting.splice(0)) reject(reason);
    });
    this.worker.unref();
  }

  get backlog(): number {
    return this.waiting.length;
  }

  perform(job: Job): Promise<Outcome> {
    return new Promise((resolve, reject) => {
      this.worker.postMessage(job);
      this.waiting.push({ resolve, reject });
      this.worker.ref();
    });
  }
}

const threads = new Set<AssemblerThread>();

/** The thread with the least to do, or a new one if even that has much. */
function idlestThread(): AssemblerThread {
  const [idlest] = [...threads].sort((a, b) => a.backlog - b.backlog);
  if (idlest && (idlest.backlog < LONG_QUEUE || threads.size >= MOST_THREADS)) return idlest;
  const added: AssemblerThread = new AssemblerThread(() => threads.delete(added));
  threads.add(added);
  return added;
}

/** Binaryen takes as long to load as the compiler does, so whoever is about to load that calls this first. */
export function startAssembler(): void {
  if (USES_THREADS) idlestThread();
}

/** The job is under way when this returns, also if the caller then keeps its own thread busy. */
export async function assemble({ target: { name, features, location }, ...rest }: Job): Promise<Outcome> {
  const job = { ...rest, target: { name, features, location } };
  return USES_THREADS ? idlestThread().perform(job) : (await import("./wasm.js")).perform(job);
}
