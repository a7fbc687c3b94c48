import { ALIGNMENT } from "../../arena.js";
import type { ArrayKernel } from "../kernel.js";
import { directStage } from "../stage.js";
import type { Helpers } from "./helpers.js";
import { type Crew, type Planner, type Shift, type Step, UNIT_BYTES } from "./shift.js";
import { type Desk, Task } from "./task.js";

// An addon may hold the addresses of arrays only while no JavaScript runs. So the caller plans a batch of tasks, and then
// hands it one step of each at a time.

/** What `templates/c/threads.c` adds to a kernel's function. An older addon lacks it. */
type InPool = (threads: number, valuesPerStep: number, ...values: unknown[]) => void;

/** Their arguments must fit on the stack. */
const MOST_TASKS = 512;

function inPoolOf({ direct }: ArrayKernel): InPool | undefined {
  return direct && Reflect.get(direct, "inPool");
}

/** The threads of the C targets. Each addon has a pool of its own. */
export class AddonCrew implements Crew {
  private readonly used = new Set<InPool>();
  private room = new ArrayBuffer(0);
  /** Of the room, and in all since the batch began. */
  private taken = 0;
  private reserved = 0;

  constructor(
    private readonly size: number,
    private readonly helpers: Helpers,
  ) {}

  shiftFor(kernel: ArrayKernel): Shift {
    const takes = (one: ArrayKernel | undefined): boolean => one !== undefined && inPoolOf(one) !== undefined;
    const desk: Desk = {
      stage: directStage(),
      pads: false,
      takes,
      reserve: (bytes) => this.reserve(bytes),
      helper: (part, key) => [this.helpers.find(kernel, part, key)].find(takes),
    };
    return { size: this.size, stage: desk.stage, takes, run: (...job) => this.run(desk, ...job) };
  }

  stop(): void {
    for (const inPool of this.used) inPool(1, 1);
  }

  private run(desk: Desk, count: number, plan: Planner, mayEndEarly = false): void {
    const { size } = this;
    for (let next = 0, most = mayEndEarly ? size : MOST_TASKS; next < count; most = Math.min(2 * most, MOST_TASKS)) {
      const batch: Task[] = [];
      [this.taken, this.reserved] = [0, 0];
      // A batch ends once its copies fill the caches, and every thread has as many tasks.
      while (
        next < count &&
        batch.length < most &&
        (batch.length % size > 0 || 2 * this.reserved < size * UNIT_BYTES)
      ) {
        const task = new Task(desk);
        plan(task, next++);
        batch.push(task);
      }
      this.takeSteps(batch.map(({ steps }) => steps.toReversed()));
      if (batch.some((task) => task.finish())) return;
    }
  }

  /** Each list has its next step last. The longest leads, since lists differ mostly in how they begin. */
  private takeSteps(lists: readonly Step[][]): void {
    for (;;) {
      const kernel = lists.reduce((longest, list) => (list.length > longest.length ? list : longest)).at(-1)?.kernel;
      const inPool = kernel && inPoolOf(kernel);
      if (!inPool) return;
      const values: unknown[] = [];
      let count = 0;
      for (const list of lists) {
        const step = list.at(-1)?.kernel === kernel ? list.pop() : undefined;
        if (!step) continue;
        values.push(step.results, ...step.arrays, ...step.scalars);
        count++;
      }
      this.used.add(inPool);
      inPool(this.size, values.length / count, ...values);
    }
  }

  private reserve(bytes: number): readonly [ArrayBuffer, number] {
    const size = Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;
    this.reserved += size;
    // The arrays in the old room keep it alive for as long as they need it.
    if (this.taken + size > this.room.byteLength) [this.room, this.taken] = [new ArrayBuffer(2 * this.reserved), 0];
    this.taken += size;
    return [this.room, this.taken - size];
  }
}
