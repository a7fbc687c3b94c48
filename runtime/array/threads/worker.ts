// A worker runs WebAssembly kernels on copies of their arrays, in a memory of its own. It never reads a message after the
// first, since its caller does not return to the event loop. All else passes through its desks, in shared memory.

/** The states of a desk. The caller moves it to `READY` and to `EMPTY`, and the worker from `READY` onwards. */
export const EMPTY = 0;
export const READY = 1;
export const TAKEN = 2;
export const DONE = 3;
export const FAILED = 4;

/** Places in a worker's signals. After these comes the state of each desk. */
export const BELL = 0;
export const STOP = 1;
export const STATES = 2;

/** Places in a desk's header. The kernel's arguments follow. */
export const HEADER = {
  kernel: 0,
  codeBytes: 1,
  tableBytes: 2,
  readFrom: 3,
  readTo: 4,
  writtenTo: 5,
  count: 6,
  args: 7,
};

/** An address in the worker's memory is an index of `data`. */
export interface Desk {
  readonly header: Float64Array;
  readonly code: Uint8Array;
  readonly data: Uint8Array;
}

/** It is text, since a bundler may rewrite a function to use helpers that the worker would lack. */
const serve = (): string => `({ signals, desks }) => {
  let tables = desks[0].data.length;
  const memory = new WebAssembly.Memory({ initial: tables / 65536 + 32, maximum: tables / 65536 + 32 });
  const own = new Uint8Array(memory.buffer);
  const kernels = new Map();
  const load = ({ header, code }) => {
    const fail = () => { throw new Error(); };
    const lanesmith = { memory, tables, fail, show() {}, remainder: (a, b) => a % b };
    const module = new WebAssembly.Module(code.slice(0, header[${HEADER.codeBytes}]));
    const { run } = new WebAssembly.Instance(module, { lanesmith, Math }).exports;
    tables += Math.ceil(header[${HEADER.tableBytes}] / 64) * 64;
    kernels.set(header[${HEADER.kernel}], run);
    return run;
  };
  const work = (desk) => {
    const { header, data } = desk;
    const run = kernels.get(header[${HEADER.kernel}]) ?? load(desk);
    own.set(data.subarray(header[${HEADER.readFrom}], header[${HEADER.readTo}]), header[${HEADER.readFrom}]);
    run(...header.subarray(${HEADER.args}, ${HEADER.args} + header[${HEADER.count}]));
    data.set(own.subarray(header[${HEADER.args}], header[${HEADER.writtenTo}]), header[${HEADER.args}]);
  };
  for (;;) {
    const rung = Atomics.load(signals, ${BELL});
    if (Atomics.load(signals, ${STOP})) return;
    desks.forEach((desk, index) => {
      if (Atomics.compareExchange(signals, ${STATES} + index, ${READY}, ${TAKEN}) !== ${READY}) return;
      let state = ${DONE};
      try { work(desk); } catch { state = ${FAILED}; }
      Atomics.store(signals, ${STATES} + index, state);
      Atomics.notify(signals, ${STATES} + index);
    });
    Atomics.wait(signals, ${BELL}, rung);
  }
}`;

interface Host {
  readonly process?: {
    getBuiltinModule?(name: "worker_threads"): {
      Worker: new (
        source: string,
        options: object,
      ) => { unref(): void; on(event: "error", listener: () => void): void };
    };
  };
  readonly Worker?: new (url: string) => { postMessage(data: unknown): void };
  readonly Math: Math;
}

/** Throws if the host has no workers. One that fails later does no harm: the caller takes back what it leaves. */
export function startWorker(workerData: { readonly signals: Int32Array; readonly desks: readonly Desk[] }): void {
  const { process, Worker }: Host = globalThis;
  const node = process?.getBuiltinModule?.("worker_threads");
  if (node) {
    const source = `(${serve()})(process.getBuiltinModule("worker_threads").workerData)`;
    const worker = new node.Worker(source, { eval: true, workerData, execArgv: [] });
    worker.on("error", () => {});
    worker.unref();
    return;
  }
  if (!Worker) throw new Error("This host has no workers.");
  const source = `onmessage = ({ data }) => { try { (${serve()})(data); } finally { close(); } };`;
  new Worker(URL.createObjectURL(new Blob([source], { type: "text/javascript" }))).postMessage(workerData);
}
