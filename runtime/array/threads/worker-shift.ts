import { release } from "../../arena.js";
import type { ArrayKernel } from "../kernel.js";
import { type Stage, wasmStage } from "../stage.js";
import type { Helpers } from "./helpers.js";
import { lengthOfOrders, takeOverFailed, takeSteps, writeOrders } from "./orders.js";
import type { SharedArena } from "./shared-arena.js";
import { type Planner, type Shift, UNIT_BYTES } from "./shift.js";
import { Task } from "./task.js";
import { DONE, FAILED } from "./worker.js";
import type { WorkerPool } from "./worker-pool.js";

/** Small units share a task, since handing one over has a cost, as long as each thread still gets so many. */
const TASKS_EACH = 8;

/** A task that has been planned, and is not over. */
interface Posting {
  readonly task: Task;
  /** The address and size of each of its rooms. */
  readonly rooms: (readonly [number, number])[];
  orders: number;
  isDoneHere: boolean;
}

/** In milliseconds: what the kernels took on all threads, and what the caller took to plan and to copy. */
export interface Times {
  working: number;
  preparing: number;
}

/** The caller plans tasks and collects them in order, and whenever it can do neither, does one itself. */
export class WorkerShift implements Shift {
  readonly size: number;
  readonly stage: Stage;

  constructor(
    private readonly pool: WorkerPool,
    private readonly arena: SharedArena,
    private readonly kernel: ArrayKernel,
    private readonly helpers: Helpers,
    /** How many tasks the memory has room for at once. */
    private readonly most: number,
    private readonly report: (times: Times) => void,
  ) {
    this.size = pool.size;
    this.stage = wasmStage(arena);
  }

  takes(kernel: ArrayKernel | undefined): boolean {
    return kernel !== undefined && this.pool.numberOf(kernel, this.arena) !== undefined;
  }

  run(count: number, plan: Planner): void {
    const { pool, arena } = this;
    const times: Times = { working: 0, preparing: 0 };
    const timed = <T>(part: keyof Times, work: () => T): T => {
      const before = performance.now();
      const result = work();
      times[part] += performance.now() - before;
      return result;
    };
    // From the oldest, whose number is `first`.
    const out: Posting[] = [];
    let [first, next] = [0, 0];
    const post = (): void => {
      const posting = this.open();
      out.push(posting);
      const end = Math.min(next + Math.ceil(count / this.size / TASKS_EACH), count);
      const copied = (): number => posting.rooms.reduce((sum, [, size]) => sum + size, 0);
      do plan(posting.task, next++);
      while (next < end && 2 * copied() < UNIT_BYTES && posting.task.bytes < 2 * UNIT_BYTES);
      const { steps } = posting.task;
      posting.orders = this.reserve(posting.rooms, 8 * lengthOfOrders(steps)) / 8;
      writeOrders(arena, posting.orders, steps, (kernel) => pool.numberOf(kernel, arena) ?? 0);
      pool.post(first + out.length - 1, arena, posting.orders);
    };
    const close = (): void => {
      for (const room of out.shift()?.rooms ?? []) release(arena, ...room);
      pool.clear(first++);
    };
    try {
      while (next < count || out.length > 0) {
        const [oldest, state] = [out[0], pool.stateOf(first)];
        if (oldest && (oldest.isDoneHere || state >= DONE)) {
          if (state === FAILED) takeOverFailed(arena, oldest.orders, oldest.task.steps);
          if (state === DONE) times.working += pool.timeOf(first);
          if (timed("preparing", () => oldest.task.finish())) return;
          close();
        } else if (next < count && out.length < this.most) timed("preparing", post);
        else {
          const own = out.find((_, position) => pool.withdraw(first + position));
          if (!own) pool.waitFor(first);
          else {
            timed("working", () => takeSteps(arena, own.task.steps));
            own.isDoneHere = true;
          }
        }
      }
      this.report(times);
    } finally {
      for (const position of out.keys()) pool.withdraw(first + position);
      while (out.length > 0) {
        pool.cancel(first);
        close();
      }
    }
  }

  private open(): Posting {
    const rooms: Posting["rooms"] = [];
    const task = new Task({
      stage: this.stage,
      pads: this.kernel.pads,
      takes: (kernel) => this.takes(kernel),
      reserve: (bytes) => [this.arena.buffer, this.reserve(rooms, bytes)],
      helper: (part, key) => [this.helpers.find(this.kernel, part, key)].find((one) => this.takes(one)),
    });
    return { task, rooms, orders: 0, isDoneHere: false };
  }

  private reserve(rooms: Posting["rooms"], bytes: number): number {
    const address = this.arena.reserve(bytes);
    if (address === undefined) throw new RangeError(`${this.kernel.candidates.name}: WebAssembly's memory is full.`);
    rooms.push([address, bytes]);
    return address;
  }
}
