import { bytesOf } from "../../instantiate.js";
import type { ArrayKernel } from "../kernel.js";
import { wasmStage } from "../stage.js";
import { type SharedArena, sharedArenas } from "./shared-arena.js";
import {
  BELL,
  EMPTY,
  FIRST_PLACE,
  MAIL,
  MEMORY,
  OLDEST,
  ORDERS,
  PLACE_LENGTH,
  READY,
  SPINS,
  STARTED,
  STATE,
  STOP,
  startWorker,
  TAKEN,
  TIME,
  type Worker,
} from "./worker.js";

/** With two for each thread, a worker has a task waiting while the caller does one. */
const PLACES_EACH = 2;

/** Workers, and a ring of places for their tasks. Tasks are numbered from 0 in each call. */
export class WorkerPool {
  /** How many tasks can be out at once. */
  readonly places: number;
  private readonly signals: Int32Array;
  private readonly workers: Worker[] = [];
  /** The number by which the workers know each kernel, in each memory. */
  private readonly numbers = new Map<SharedArena, Map<ArrayKernel, number>>();

  /** Throws without shared memory, without workers, and where the caller may not wait, as on a page's main thread. */
  constructor(threads: number) {
    this.places = PLACES_EACH * threads;
    this.signals = new Int32Array(new SharedArrayBuffer(4 * (FIRST_PLACE + this.places * PLACE_LENGTH)));
    Atomics.wait(this.signals, BELL, 1);
    try {
      while (this.workers.length < threads - 1) {
        const worker = startWorker();
        worker.postMessage(this.signals);
        this.workers.push(worker);
      }
    } catch (thrown) {
      // Those that have started will do.
      if (this.workers.length === 0) throw thrown;
    }
  }

  /** How many threads are at work, counting the caller's. */
  get size(): number {
    return Atomics.load(this.signals, STOP) ? 1 : Atomics.load(this.signals, STARTED) + 1;
  }

  /** Sends a kernel to the workers, if they lack it. Gives nothing if it cannot run in that memory. */
  numberOf(kernel: ArrayKernel, arena: SharedArena): number | undefined {
    const known = this.numbers.get(arena) ?? new Map<ArrayKernel, number>();
    const { variant } = kernel;
    if (known.has(kernel) || !("wasm" in variant) || !kernel.runsOn(wasmStage(arena))) return known.get(kernel);
    const tables = this.workers.flatMap((_, worker) => arena.tablesFor(worker, variant) ?? []);
    if (tables.length < this.workers.length) return undefined;
    const letter = {
      memoryNumber: sharedArenas.indexOf(arena),
      memory: arena.memory,
      bytes: bytesOf(arena.adapted(variant).wasm),
    };
    try {
      for (const [position, address] of tables.entries())
        this.workers[position]?.postMessage({ ...letter, tables: address });
    } catch {
      // This host cannot send a memory, so its workers are of no use.
      this.stop();
      return undefined;
    }
    this.numbers.set(arena, known.set(kernel, Atomics.add(this.signals, MAIL, 1)));
    this.ring();
    return known.get(kernel);
  }

  post(task: number, arena: SharedArena, orders: number): void {
    const place = this.placeOf(task);
    this.signals[place + MEMORY] = sharedArenas.indexOf(arena);
    this.signals[place + ORDERS] = orders;
    Atomics.store(this.signals, place + STATE, READY);
    this.ring();
  }

  stateOf(task: number): number {
    return Atomics.load(this.signals, this.placeOf(task) + STATE);
  }

  /** In milliseconds, of a task that a worker has done. */
  timeOf(task: number): number {
    return (this.signals[this.placeOf(task) + TIME] ?? 0) / 1000;
  }

  /** Takes back a task, unless it has been begun. */
  withdraw(task: number): boolean {
    return Atomics.compareExchange(this.signals, this.placeOf(task) + STATE, READY, EMPTY) === READY;
  }

  /** Until no worker has it. */
  waitFor(task: number): void {
    for (let spin = 0; this.stateOf(task) === TAKEN; spin++)
      if (spin >= SPINS) Atomics.wait(this.signals, this.placeOf(task) + STATE, TAKEN);
  }

  /** Takes back a task, or waits for its end. A worker that finds that it has mail gives one back. */
  cancel(task: number): void {
    while (!this.withdraw(task) && [READY, TAKEN].includes(this.stateOf(task))) this.waitFor(task);
  }

  /** The task is over, as all before it are. */
  clear(task: number): void {
    Atomics.store(this.signals, this.placeOf(task) + STATE, EMPTY);
    Atomics.store(this.signals, OLDEST, (task + 1) % this.places);
  }

  stop(): void {
    Atomics.store(this.signals, STOP, 1);
    this.ring();
  }

  private placeOf(task: number): number {
    return FIRST_PLACE + (task % this.places) * PLACE_LENGTH;
  }

  private ring(): void {
    Atomics.add(this.signals, BELL, 1);
    Atomics.notify(this.signals, BELL);
  }
}
