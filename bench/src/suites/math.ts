import { alloc } from "lanesmith/array";
import { type Contender, runContest } from "../harness.js";
import * as kernels from "../kernels/math.simd.js";

type Floats = Float32Array | Float64Array;
type Loop<A> = (out: A, a: A) => void;
type Kernel<A> = { readonly target: string; on(target: string): Loop<A> };
/** The function's name, the expression of a plain loop, its kernel, and the range of its inputs. */
type Row<A> = readonly [name: string, plain: string, kernel: Kernel<A>, low: number, high: number];

const LENGTH = 4096;

const SINGLES: readonly Row<Float32Array>[] = [
  ["exp", "Math.exp(x)", kernels.exp32, -10, 10],
  ["expApprox", "Math.exp(x)", kernels.expApprox32, -10, 10],
  ["log", "Math.log(x)", kernels.log32, 0.01, 100],
  ["sin", "Math.sin(x)", kernels.sin32, -100, 100],
  ["tan", "Math.tan(x)", kernels.tan32, -100, 100],
  ["tanh", "Math.tanh(x)", kernels.tanh32, -5, 5],
  ["sigmoid", "1 / (1 + Math.exp(-x))", kernels.sigmoid32, -10, 10],
  ["asin", "Math.asin(x)", kernels.asin32, -1, 1],
  ["atan", "Math.atan(x)", kernels.atan32, -5, 5],
  ["cbrt", "Math.cbrt(x)", kernels.cbrt32, -100, 100],
  ["pow", "x ** 1.7", kernels.pow32, 0.01, 100],
];

const DOUBLES: readonly Row<Float64Array>[] = [
  ["exp", "Math.exp(x)", kernels.exp64, -10, 10],
  ["log", "Math.log(x)", kernels.log64, 0.01, 100],
  ["sin", "Math.sin(x)", kernels.sin64, -100, 100],
  ["tanh", "Math.tanh(x)", kernels.tanh64, -5, 5],
  ["atan", "Math.atan(x)", kernels.atan64, -5, 5],
  ["pow", "x ** 1.7", kernels.pow64, 0.01, 100],
];

function writing(name: string, out: Floats, run: () => void): Contender {
  return { name, run, digest: () => Array.from(out).reduce((sum, x) => sum + Math.abs(x), 0) };
}

/** A function of its own for each expression and type, as a user's loop would be. */
function plainLoop(expression: string, out: Floats, a: Floats): Contender {
  const body = `for (let i = 0; i < a.length; i++) { const x = a[i]; out[i] = ${expression}; }`;
  const loop = new Function("out", "a", `/* ${a.constructor.name} */ ${body}`);
  return writing("plain loop", out, () => loop(out, a));
}

async function race<A extends Floats>(type: string, rows: readonly Row<A>[], out: A, a: A): Promise<void> {
  for (const [name, plain, kernel, low, high] of rows) {
    // Steps of the golden ratio spread the inputs evenly, and out of order.
    for (let i = 0; i < LENGTH; i++) a[i] = low + (high - low) * ((i * 0.6180339887) % 1);
    const compiled = [...new Set(["scalar", "simd128", kernel.target])].map((target) => {
      const loop = kernel.on(target);
      return writing(target, out, () => loop(out, a));
    });
    await runContest({
      title: `${type} ${name}, ${LENGTH} elements from ${low} to ${high}, arrays from alloc`,
      tolerance: 1e-5,
      contenders: [plainLoop(plain, out, a), ...compiled],
    });
  }
}

export async function run(): Promise<void> {
  await race("f32", SINGLES, alloc(Float32Array, LENGTH), alloc(Float32Array, LENGTH));
  await race("f64", DOUBLES, alloc(Float64Array, LENGTH), alloc(Float64Array, LENGTH));
}
