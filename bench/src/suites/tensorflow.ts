// Each array function that TensorFlow.js has too, against its WebAssembly back end.
// `WORK=add,exp` and `SIZES=16,4096` choose a part.
import "@tensorflow/tfjs-backend-wasm";
import * as tf from "@tensorflow/tfjs-core";
import { type Contender, formatRatio, ratioOf, timeContest } from "../harness.js";
import { isChosen } from "../peers/choice.js";
import { ORDINARY, type Storage } from "../peers/entrant.js";
import { allocStorage } from "../peers/lanesmith.js";
import { formatSize, markdownTable } from "../peers/results.js";
import { type Operands, SHARED_FUNCTIONS, type SharedFunction } from "../peers/shared-functions.js";
import { digestOf, fillRandom, SIZES } from "../peers/workloads.js";

/** Its sums keep all of four million terms in one `f32`. */
const TOLERANCE = 1e-2;

function operandsIn(storage: Storage, size: number): Operands {
  const [a, b] = [1, 2].map((seed) => fillRandom(storage.floats(size), seed, 0.9, 0.05));
  const mask = fillRandom(storage.bytes(size), 3, 2);
  const aboveOne = fillRandom(storage.floats(size), 4, 9, 1);
  const whole = fillRandom(storage.ints(size), 5, 1000);
  const [floats, ints, bytes] = [
    { out: storage.floats(size) },
    { out: storage.ints(size) },
    { out: storage.bytes(size) },
  ];
  return { a, b, aboveOne, whole, mask, floats, ints, bytes };
}

const digestOfResult = (result: unknown): number =>
  digestOf(typeof result === "number" ? [result] : (result as ArrayLike<number>));

function tensorsOf(operands: Operands, { inputs }: SharedFunction): tf.Tensor1D[] {
  return inputs.map((input) => tf.tensor1d(operands[input], input === "mask" ? "bool" : undefined));
}

/** Each side keeps its operands and its result in its own memory. */
function residentPair(shared: SharedFunction, operands: Operands): readonly Contender[] {
  const tensors = tensorsOf(operands, shared);
  const theirs = (): void => shared.theirs(...tensors).dispose();
  return [
    { name: "tensors", run: theirs, digest: () => digestOf(shared.theirs(...tensors).dataSync()) },
    { name: "alloc", run: () => shared.ours(operands), digest: digestOfResult },
  ];
}

/** Each side starts from ordinary arrays, and ends with a new one or a number. */
function ordinaryPair(shared: SharedFunction, given: Operands): readonly Contender[] {
  const operands = { ...given, floats: undefined, ints: undefined, bytes: undefined };
  const theirs = (): unknown => {
    const tensors = tensorsOf(operands, shared);
    const result = shared.theirs(...tensors);
    const values = result.dataSync();
    tf.dispose([result, ...tensors]);
    return values;
  };
  return [
    { name: "through tensors", run: theirs, digest: digestOfResult },
    { name: "ordinary", run: () => shared.ours(operands), digest: digestOfResult },
  ];
}

export async function run(): Promise<void> {
  tf.enableProdMode();
  if (!(await tf.setBackend("wasm"))) throw new Error("The WebAssembly back end of TensorFlow.js did not start.");
  console.log(`TensorFlow.js ${tf.version_core}, with SIMD: ${tf.env().getBool("WASM_HAS_SIMD_SUPPORT")}.`);
  const sizes = SIZES.filter((size) => isChosen("SIZES", size));
  const resident = allocStorage();
  const rows: string[][] = [];
  const behind: string[] = [];
  for (const [name, shared] of Object.entries(SHARED_FUNCTIONS).filter(([name]) => isChosen("WORK", name))) {
    const cells: string[] = [];
    for (const size of sizes) {
      tf.engine().startScope();
      const title = `${name}, ${formatSize(size)}`;
      const contenders = [
        ...residentPair(shared, operandsIn(resident, size)),
        ...ordinaryPair(shared, operandsIn(ORDINARY, size)),
      ];
      const timings = await timeContest({ title, contenders, tolerance: TOLERANCE, rounds: 3 });
      const speeds = [ratioOf(timings.alloc, timings.tensors), ratioOf(timings.ordinary, timings["through tensors"])];
      console.log(
        `  ${title.padEnd(28)} alloc ${formatRatio(speeds[0]).padEnd(24)} ordinary ${formatRatio(speeds[1])}`,
      );
      cells.push(speeds.map(({ median }) => median.toFixed(median < 10 ? 1 : 0)).join(" / "));
      if (speeds.some(({ median }) => median <= 1)) behind.push(title);
      tf.engine().endScope();
      resident.release();
      ORDINARY.release();
    }
    rows.push([name, ...cells]);
  }
  console.log(`\nSpeed against TensorFlow.js, from alloc / on ordinary arrays:\n`);
  console.log(markdownTable(["Function", ...sizes.map(formatSize)], rows));
  console.log(`\nNot ahead in: ${behind.join("; ") || "none"}.`);
}
