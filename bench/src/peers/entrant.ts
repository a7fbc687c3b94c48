type Floats = Float32Array;
export type Run = () => unknown;

/** The nine workloads. Each method binds its arguments, and gives the call that is timed. */
export interface Calls {
  dot(a: Floats, b: Floats): Run;
  cosine(a: Floats, b: Floats): Run;
  sum(a: Floats): Run;
  add(out: Floats, a: Floats, b: Floats): Run;
  exp(out: Floats, a: Floats): Run;
  count(a: Uint8Array, value: number): Run;
  /** The call gives how many elements it kept, or those elements. */
  filter(out: Floats, a: Floats, low: number, high: number): Run;
  particles(x: Floats, y: Floats, z: Floats, cutoff: number): Run;
  matmul(c: Floats, a: Floats, b: Floats, m: number, k: number, n: number): Run;
}

/** Where an entrant's arrays lie. */
export interface Storage {
  floats(length: number): Floats;
  bytes(length: number): Uint8Array;
  /** Gives up every array made so far. */
  release(): void;
}

export interface Entrant {
  readonly name: string;
  readonly storage: Storage;
  readonly calls: Partial<Calls>;
}

export const ORDINARY: Storage = {
  floats: (length) => new Float32Array(length),
  bytes: (length) => new Uint8Array(length),
  release: () => {},
};

/** The engine sees through a bound function, so the timed loop calls `f` directly. */
export function binder<Args extends unknown[]>(f: (...args: Args) => unknown): (...args: Args) => Run {
  return (...args) => Function.prototype.bind.call(f, undefined, ...args);
}
