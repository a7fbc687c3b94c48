import { describe } from "../../arrays.js";
import { mayRunWasm } from "../../dispatch.js";
import type { TargetSpec } from "../../kernel-format.js";
import { installedTargets } from "../../native.js";
import { LONGEST_UNSHARED, type Team, threads } from "../team.js";
import { AddonCrew } from "./addon-crew.js";
import { shareColumns } from "./columns.js";
import { shareMapping } from "./elementwise.js";
import { type HelperFamilies, Helpers } from "./helpers.js";
import { shareLines } from "./lines.js";
import { shareProduct } from "./matrices.js";
import { shareReduction } from "./reductions.js";
import { shareScoring } from "./rows.js";
import type { Crew, Roster } from "./shift.js";
import { WorkerCrew } from "./worker-crew.js";

const MOST_THREADS = 256;

interface Threads extends Team {
  readonly size: number;
  stop(): void;
}

function startThreads(size: number, helpers: Helpers): Threads {
  const ofAddons = new AddonCrew(size, helpers);
  // Workers take a while to start, so they do it now, unless the work is likely to go elsewhere.
  let ofWorkers: Crew | undefined =
    installedTargets().length === 0 && mayRunWasm() ? new WorkerCrew(size, helpers) : undefined;
  const roster: Roster = (kernels, tracks) => {
    const [kernel] = kernels;
    if (!kernel.direct) ofWorkers ??= new WorkerCrew(size, helpers);
    const shift = kernel.direct ? ofAddons.shiftFor(kernel) : ofWorkers?.shiftFor(kernel, tracks);
    return kernels.every((one) => shift?.takes(one)) ? shift : undefined;
  };
  return {
    size,
    map: (...call) => shareMapping(roster, ...call),
    reduce: (...call) => shareReduction(roster, ...call),
    reduceAxes(call, axes, result, columns) {
      if (axes.lineLength * result.data.length <= LONGEST_UNSHARED) return false;
      return columns ? shareColumns(roster, call, axes, result, columns) : shareLines(roster, call, axes, result);
    },
    score: (scoring) => shareScoring(roster, scoring),
    multiply: (product) => shareProduct(roster, product),
    stop() {
      ofAddons.stop();
      ofWorkers?.stop();
    },
  };
}

let current: Threads | undefined;
let helpers: Helpers | undefined;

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
  current = count > 1 ? startThreads(count, helpers ?? new Helpers([], {})) : undefined;
  threads.team = current;
}

/** `setThreads`, with the kernels of its package that it uses. A bundle that does not use it can leave those out too. */
export function threadSetter(targets: readonly TargetSpec[], families: HelperFamilies): typeof setThreads {
  helpers = new Helpers(targets, families);
  return setThreads;
}
