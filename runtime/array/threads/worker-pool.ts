import { PADDING, padded } from "../../alloc.js";
import { SCRATCH_ADDRESS } from "../../arena.js";
import { copy } from "../../arrays.js";
import { ARRAY_CONSTRUCTORS, type TypedArray } from "../../element-types.js";
import { bytesOf } from "../../instantiate.js";
import type { ArrayKernel } from "../kernel.js";
import type { Job } from "../team.js";
import { BELL, type Desk, DONE, EMPTY, HEADER, READY, STATES, STOP, startWorker, TAKEN } from "./worker.js";

/** With two, a worker has the next task while the caller collects the last. */
const DESKS = 2;
/** Room for the largest task of any function. The system provides a page when it is first touched. */
const DATA_BYTES = 0x80_0000;
const CODE_BYTES = 0x10_0000;
const HEADER_LENGTH = 64;
/** A task is handed over only if doing it takes this many times as long as copying its arrays to a desk. */
const LEAST_GAIN = 2;

interface Code {
  readonly id: number;
  readonly bytes: Uint8Array;
  readonly tableBytes: number;
}

/** A desk, as the caller keeps track of it. */
class Seat {
  /** The task that is on it, and where its result will be. */
  pending: { readonly index: number; readonly from: TypedArray; readonly to: TypedArray } | undefined;

  constructor(
    private readonly signals: Int32Array,
    private readonly place: number,
    private readonly desk: Desk,
  ) {}

  get isFinished(): boolean {
    return Atomics.load(this.signals, this.place) >= DONE;
  }

  post(job: Job, index: number, code: Code): void {
    const { header, data } = this.desk;
    const { kernel, updates } = job;
    const { arrays, scalars } = job.taskAt(index);
    if (header[HEADER.kernel] !== code.id) this.desk.code.set(code.bytes);
    const args: number[] = [];
    let address = SCRATCH_ADDRESS;
    for (const [position, array] of arrays.entries()) {
      const { length } = array;
      const view = new ARRAY_CONSTRUCTORS[kernel.spec.arrays[position] ?? "u8"](data.buffer, address, length);
      if (position > 0 || updates) copy(view, array);
      if (position === 0) this.pending = { index, from: view, to: array };
      args.push(address, kernel.pads && (length > 1 || position === 0) ? padded(length) : length);
      address += padded(length + PADDING) * view.BYTES_PER_ELEMENT;
      if (position === 0) header[HEADER.writtenTo] = address;
    }
    header[HEADER.kernel] = code.id;
    header[HEADER.codeBytes] = code.bytes.length;
    header[HEADER.tableBytes] = code.tableBytes;
    header[HEADER.readFrom] = updates ? SCRATCH_ADDRESS : (header[HEADER.writtenTo] ?? 0);
    header[HEADER.readTo] = address;
    header[HEADER.count] = args.length + scalars.length;
    header.set([...args, ...scalars.map(Number)], HEADER.args);
    Atomics.store(this.signals, this.place, READY);
    Atomics.add(this.signals, BELL, 1);
    Atomics.notify(this.signals, BELL);
  }

  /** Takes back a task that has not been begun. */
  withdraw(): number | undefined {
    const index = this.pending?.index;
    if (Atomics.compareExchange(this.signals, this.place, READY, EMPTY) !== READY) return undefined;
    this.pending = undefined;
    return index;
  }

  /** Waits for a task that has been begun, and stores its result. Gives its index if it failed. */
  collect(): number | undefined {
    const { pending, signals, place } = this;
    if (!pending) return undefined;
    while (Atomics.load(signals, place) === TAKEN) Atomics.wait(signals, place, TAKEN);
    this.pending = undefined;
    if (Atomics.exchange(signals, place, EMPTY) !== DONE) return pending.index;
    copy(pending.to, pending.from);
    return undefined;
  }
}

/** Workers that share the tasks of WebAssembly kernels with the caller. It has none where the caller may not wait for them. */
export class WorkerPool {
  private readonly signals: Int32Array[] = [];
  /** The first desk of each worker, and then the second. */
  private readonly seats: Seat[] = [];
  private readonly codes = new Map<ArrayKernel, Code>();

  constructor(wanted: number) {
    try {
      // This throws without shared memory, and on a page's main thread.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 1);
      while (this.size < wanted) this.addWorker();
    } catch {
      // Those that have started will do.
    }
  }

  get size(): number {
    return this.signals.length;
  }

  /** A task that fails in a worker has changed nothing, so it is done again here, where it throws its own error. */
  run(job: Job): void {
    const code = this.codeOf(job.kernel);
    const redo = (index: number | undefined): void => {
      if (index !== undefined) job.runHere(index);
    };
    let [next, posting, working] = [0, Infinity, Infinity];
    try {
      while (next < job.count) {
        // The quickest of each counts, and only after a few, since the first touch new memory.
        const isWorthIt = code && (next < 2 * this.seats.length + 2 || working >= LEAST_GAIN * posting);
        for (const seat of this.seats) {
          if (seat.isFinished) redo(seat.collect());
          if (!isWorthIt || seat.pending || next === job.count - 1) continue;
          const before = performance.now();
          seat.post(job, next++, code);
          posting = Math.min(posting, performance.now() - before);
        }
        const before = performance.now();
        job.runHere(next++);
        working = Math.min(working, performance.now() - before);
      }
      for (const seat of this.seats.toReversed()) redo(seat.withdraw());
      for (const seat of this.seats) redo(seat.collect());
    } finally {
      for (const seat of this.seats) seat.withdraw() ?? seat.collect();
    }
  }

  stop(): void {
    for (const signals of this.signals) {
      Atomics.store(signals, STOP, 1);
      Atomics.add(signals, BELL, 1);
      Atomics.notify(signals, BELL);
    }
  }

  private addWorker(): void {
    const signals = new Int32Array(new SharedArrayBuffer(4 * (STATES + DESKS)));
    const desks = Array.from({ length: DESKS }, () => ({
      header: new Float64Array(new SharedArrayBuffer(8 * HEADER_LENGTH)),
      code: new Uint8Array(new SharedArrayBuffer(CODE_BYTES)),
      data: new Uint8Array(new SharedArrayBuffer(DATA_BYTES)),
    }));
    startWorker({ signals, desks });
    this.signals.push(signals);
    for (const [index, desk] of desks.entries())
      this.seats.splice((index + 1) * this.size - 1, 0, new Seat(signals, STATES + index, desk));
  }

  private codeOf(kernel: ArrayKernel): Code | undefined {
    const { variant } = kernel;
    if (!("wasm" in variant)) return undefined;
    const code = this.codes.get(kernel) ?? {
      id: this.codes.size + 1,
      bytes: bytesOf(variant),
      tableBytes: variant.tableBytes ?? 0,
    };
    this.codes.set(kernel, code);
    return code.bytes.length <= CODE_BYTES ? code : undefined;
  }
}
