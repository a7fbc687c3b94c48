// A worker takes the steps of tasks, in a memory that it shares with the caller. Messages bring it only kernels and
// memories. All else passes through shared memory, since the caller does not return to its event loop.

/** Places in the signals. `MAIL` counts the messages that each worker has been sent, and `OLDEST` names a place for a task. */
export const BELL = 0;
export const STOP = 1;
export const MAIL = 2;
export const STARTED = 3;
export const OLDEST = 4;
/** After those come the places for tasks, each with its state, the memory and address of its orders, and the microseconds that it took. */
export const FIRST_PLACE = 8;
export const STATE = 0;
export const MEMORY = 1;
export const ORDERS = 2;
export const TIME = 3;
/** A cache line each. */
export const PLACE_LENGTH = 16;

/** The states of a place. The caller moves it to `READY` and to `EMPTY`, and any thread from `READY` onwards. */
export const EMPTY = 0;
export const READY = 1;
export const TAKEN = 2;
export const DONE = 3;
export const FAILED = 4;

/**
 * Orders are words of 64 bits. They begin with room for a failure: the step, the code or else −1, how many values are
 * shown, and those. Then comes the number of steps. Each has its kernel, how many calls, the index of its results or
 * else 0, how many arguments, and those. A value is two words: what it grows by from call to call, and then itself.
 */
export const FAILURE_LENGTH = 19;
/** In the place of the growth, it marks a bigint. */
export const BIGINT = -1;

/** A thread that has nothing to do looks so many times before it sleeps, which takes about as long as waking it would. */
export const SPINS = 20_000;

/** A kernel, for one memory. */
export interface Letter {
  readonly memoryNumber: number;
  /** @internal Its type would make every user of the package need the declarations of the DOM. */
  readonly memory: WebAssembly.Memory;
  readonly bytes: Uint8Array;
  readonly tables: number;
}

/** Gives the listener of messages, of which the first has the signals. It is text, since a bundler may rewrite a function to use helpers that the worker would lack. */
const listener = (): string => `(close) => {
  const [kernels, memories] = [[], []];
  let signals, shown, code;
  const load = ({ memoryNumber, memory, bytes, tables }) => {
    const fail = (failed) => { code = failed; throw new Error(); };
    const lanesmith = { memory, tables, fail, show: (value) => { shown.push(value); }, remainder: (a, b) => a % b };
    kernels.push(new WebAssembly.Instance(new WebAssembly.Module(bytes), { lanesmith, Math }).exports.run);
    memories[memoryNumber] ??= [new Float64Array(memory.buffer), new BigInt64Array(memory.buffer)];
  };
  const work = ([numbers, bigints], orders) => {
    const put = (index, value) => { (typeof value === "bigint" ? bigints : numbers)[index] = value; };
    let step = 0;
    [shown, code] = [[], -1];
    try {
      for (let at = orders + ${FAILURE_LENGTH + 1}; step < numbers[orders + ${FAILURE_LENGTH}]; step++) {
        const run = kernels[numbers[at++]], calls = numbers[at++], results = numbers[at++], count = numbers[at++];
        const args = [];
        for (let k = 0; k < count; k++) args[k] = (numbers[at + 2 * k] === ${BIGINT} ? bigints : numbers)[at + 2 * k + 1];
        for (let call = 0; call < calls; call++) {
          const result = run(...args);
          if (results) put(results + call, result);
          for (let k = 0; k < count; k++) if (numbers[at + 2 * k] > 0) args[k] += numbers[at + 2 * k];
        }
        at += 2 * count;
      }
      return ${DONE};
    } catch {
      numbers.set([step, code, shown.length], orders);
      shown.forEach((value, k) => {
        numbers[orders + 3 + 2 * k] = typeof value === "bigint" ? ${BIGINT} : 0;
        put(orders + 4 + 2 * k, value);
      });
      return ${FAILED};
    }
  };
  const hasMail = () => Atomics.load(signals, ${MAIL}) > kernels.length;
  const takeOne = () => {
    const oldest = Atomics.load(signals, ${OLDEST}), places = (signals.length - ${FIRST_PLACE}) / ${PLACE_LENGTH};
    for (let k = 0; k < places; k++) {
      const place = ${FIRST_PLACE} + ((oldest + k) % places) * ${PLACE_LENGTH};
      if (Atomics.compareExchange(signals, place, ${READY}, ${TAKEN}) !== ${READY}) continue;
      const before = performance.now();
      const state = hasMail() ? ${READY} : work(memories[signals[place + ${MEMORY}]], signals[place + ${ORDERS}]);
      signals[place + ${TIME}] = 1000 * (performance.now() - before);
      Atomics.store(signals, place, state);
      Atomics.notify(signals, place);
      return true;
    }
    return false;
  };
  return (message) => {
    try {
      if (signals) load(message);
      else Atomics.add(signals = message, ${STARTED}, 1);
    } catch {
      Atomics.sub(signals, ${STARTED}, 1);
      return close();
    }
    for (;;) {
      const rung = Atomics.load(signals, ${BELL});
      if (Atomics.load(signals, ${STOP})) return close();
      if (hasMail()) return;
      if (takeOne()) continue;
      for (let spin = 0; spin < ${SPINS} && Atomics.load(signals, ${BELL}) === rung; spin++);
      Atomics.wait(signals, ${BELL}, rung);
    }
  };
}`;

export interface Worker {
  postMessage(message: Int32Array | Letter): void;
}

interface Host {
  readonly process?: {
    getBuiltinModule?(name: "worker_threads"): {
      Worker: new (
        source: string,
        options: object,
      ) => Worker & { unref(): void; on(event: "error", listener: () => void): void };
    };
  };
  readonly Worker?: new (url: string) => Worker;
  readonly Math: Math;
}

/** Throws if the host has no workers. One that fails to start does no harm, since the caller takes any task that is left. */
export function startWorker(): Worker {
  const { process, Worker }: Host = globalThis;
  const node = process?.getBuiltinModule?.("worker_threads");
  if (node) {
    const source = `const { parentPort } = process.getBuiltinModule("worker_threads");
      parentPort.on("message", (${listener()})(() => parentPort.removeAllListeners("message").close()));`;
    const worker = new node.Worker(source, { eval: true, execArgv: [] });
    worker.on("error", () => {});
    worker.unref();
    return worker;
  }
  if (!Worker) throw new Error("This host has no workers.");
  const source = `const take = (${listener()})(() => close()); onmessage = ({ data }) => take(data);`;
  return new Worker(URL.createObjectURL(new Blob([source], { type: "text/javascript" })));
}
