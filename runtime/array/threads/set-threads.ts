import { describe } from "../../arrays.js";
import { installedTargets } from "../../native.js";
import { type ArrayKernel, LONGEST_CALL } from "../kernel.js";
import { type Job, LONGEST_UNSHARED, type Team, threads } from "../team.js";
import { WorkerPool } from "./worker-pool.js";

const MOST_THREADS = 256;
/** An addon is given the arguments of so many tasks in one call. */
const TASKS_AT_ONCE = 256;

/** What `templates/c/threads.c` adds to a kernel's function. An older addon lacks it. */
function togetherOf({ direct }: ArrayKernel): ((threads: number, ...args: unknown[]) => void) | undefined {
  return direct && Reflect.get(direct, "together");
}

class Threads implements Team {
  private pool: WorkerPool | undefined;

  constructor(readonly size: number) {
    // Workers take a while to start, so they do it now, unless the work is likely to go to a C target.
    if (installedTargets().length === 0) this.workers();
  }

  sizeFor(kernel: ArrayKernel): number {
    if (kernel.direct) return togetherOf(kernel) ? this.size : 1;
    return this.workers().size + 1;
  }

  run(job: Job): void {
    const together = togetherOf(job.kernel);
    if (!together) {
      this.workers().run(job);
      return;
    }
    for (let first = 0; first < job.count; first += TASKS_AT_ONCE) {
      const tasks = Array.from({ length: Math.min(TASKS_AT_ONCE, job.count - first) }, (_, i) => job.taskAt(first + i));
      together(this.size, ...tasks.flatMap(({ arrays, scalars }) => [...arrays, ...scalars]));
    }
  }

  stop(): void {
    this.pool?.stop();
  }

  private workers(): WorkerPool {
    this.pool ??= new WorkerPool(this.size - 1);
    return this.pool;
  }
}

let current: Threads | undefined;

/**
 * Splits large calls over this many threads, counting the caller's. Calls stay synchronous, and give the same bits. The
 * default is 1. Where the host has no threads to give, calls go on running on one.
 */
export function setThreads(count: number): void {
  if (typeof count !== "number") throw new TypeError(`setThreads: \`count\` must be a number, not ${describe(count)}.`);
  if (!Number.isInteger(count) || count < 1 || count > MOST_THREADS)
    throw new RangeError(`setThreads: \`count\` must be an integer from 1 to ${MOST_THREADS}, not ${count}.`);
  if (count === current?.size) return;
  current?.stop();
  current = count > 1 ? new Threads(count) : undefined;
  threads.team = current;
  threads.longestQuick = current ? LONGEST_UNSHARED : LONGEST_CALL;
}
