import type { Examples } from "./examples.js";

export interface Workload {
  readonly kernel: string;
  readonly inputs: readonly (Uint8Array | Float32Array)[];
  /** The same work as an ordinary loop. */
  plain(): number;
  /** How far a result may be from the uncompiled one. Float sums differ with the vector width and with fusing. */
  readonly tolerance: number;
}

const wave = (phase: number): Float32Array => Float32Array.from({ length: 4096 }, (_, i) => Math.sin(i + phase));

/** These kernels are ordinary loops already, so each races its own source. */
export function loopWorkloads(bytes: Uint8Array, examples: Examples): Workload[] {
  const workload = (kernel: string, inputs: Workload["inputs"], tolerance: number): Workload => {
    const source = examples.uncompiled(kernel);
    return { kernel, inputs, plain: () => source(...inputs), tolerance };
  };
  return [
    workload("countWords", [bytes], 0),
    workload("distance", [wave(0), wave(1)], 1e-4),
    workload("hash", [bytes], 0),
  ];
}

export function byteWorkloads(bytes: Uint8Array): Workload[] {
  const countLines = (): number => {
    let count = 0;
    for (let i = 0; i < bytes.length; i++) if (bytes[i] === 10) count++;
    return count;
  };
  const leastByte = (): number => {
    let least = 255;
    for (let i = 0; i < bytes.length; i++) least = Math.min(least, bytes[i] ?? 0);
    return least;
  };
  const greatestByte = (): number => {
    let greatest = 0;
    for (let i = 0; i < bytes.length; i++) greatest = Math.max(greatest, bytes[i] ?? 0);
    return greatest;
  };
  return [countLines, leastByte, greatestByte].map((plain) => ({
    kernel: plain.name,
    inputs: [bytes],
    plain,
    tolerance: 0,
  }));
}

export function dotWorkloads(): Workload[] {
  const a = wave(0);
  const b = wave(1);
  const plain = (): number => {
    let sum = 0;
    for (let i = 0; i < a.length; i++) sum += (a[i] ?? 0) * (b[i] ?? 0);
    return sum;
  };
  return ["dot", "fastDot"].map((kernel) => ({ kernel, inputs: [a, b], plain, tolerance: 1e-4 }));
}
