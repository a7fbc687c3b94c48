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
  ints(length: number): Int32Array;
  bytes(length: number): Uint8Array;
  /** Gives up every array made so far. */
  release(): void;
}

export interface Entrant {
  readonly name: string;
  readonly storage: Storage;
  readonly calls: Partial<Calls>;
}

/**
 * After `rewind`, it gives the same arrays again. Where an array happens to lie in a cache line changes the speed of wide
 * loads, so the entrants on ordinary arrays must all get the same ones.
 */
class OrdinaryStorage implements Storage {
  private buffers: ArrayBuffer[] = [];
  private next = 0;

  floats(length: number): Floats {
    return new Float32Array(this.take(4 * length));
  }

  ints(length: number): Int32Array {
    return new Int32Array(this.take(4 * length));
  }

  bytes(length: number): Uint8Array {
    return new Uint8Array(this.take(length));
  }

  rewind(): void {
    this.next = 0;
  }

  release(): void {
    this.buffers = [];
    this.rewind();
  }

  private take(bytes: number): ArrayBuffer {
    this.buffers[this.next] ??= new ArrayBuffer(bytes);
    return this.buffers[this.next++];
  }
}

export const ORDINARY = new OrdinaryStorage();

/** The engine sees through a bound function, so the timed loop calls `f` directly. */
export function binder<Args extends unknown[]>(f: (...args: Args) => unknown): (...args: Args) => Run {
  return (...args) => Function.prototype.bind.call(f, undefined, ...args);
}
