import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Command, InvalidArgumentError, Option } from "commander";
import { build } from "../../generator/index.js";
import { present } from "../../generator/model/collections.js";
import { PACKAGE_ROOT } from "../../generator/model/paths.js";
import { MATH_FUNCTIONS, type MathFunction } from "./functions.js";
import { edgeInputs, randomInputs } from "./inputs.js";
import { type Kernel, kernelName, kernelSource, type Worst, worstErrors } from "./measure.js";
import { FLOAT_TYPES, type FloatType } from "./precise.js";
import { type Coverage, sweepSingles } from "./singles.js";

interface Options extends Coverage {
  readonly function: readonly string[];
  readonly type: readonly FloatType[];
  readonly target: readonly string[];
  readonly samples: number;
  readonly pairs: number;
}

type Kernels = Readonly<Record<string, { on(target: string): Kernel }>>;

function positiveInteger(text: string): number {
  if (Number.isSafeInteger(Number(text)) && Number(text) > 0) return Number(text);
  throw new InvalidArgumentError("It must be a positive integer.");
}

function slice(text: string): Coverage["slice"] {
  const [part, parts, extra] = text.split("/").map(positiveInteger);
  if (part && parts && part <= parts && !extra) return [part, parts];
  throw new InvalidArgumentError("Write it like 3/16.");
}

const names = MATH_FUNCTIONS.map(({ name }) => name);
const command = new Command("math:sweep")
  .description("Measures the worst error of the math functions, and fails if one is over its bound.")
  .addOption(new Option("--function <names...>", "the functions").choices(names).default(names, "all"))
  .addOption(new Option("--type <types...>", "the element types").choices(FLOAT_TYPES).default(FLOAT_TYPES))
  .option("--target <targets...>", "the targets", ["scalar", "simd128", "relaxed"])
  .addOption(
    new Option("--slice <k/n>", "f32, one argument: the kth of n interleaved parts")
      .argParser(slice)
      .default([1, 1], "all"),
  )
  .option("--below <n>", "f32, one argument: only smaller magnitudes", positiveInteger, Infinity)
  .option("--pairs <n>", "f32, two arguments: how many random inputs", positiveInteger, 1e6)
  .option("--samples <n>", "f64: how many random inputs", positiveInteger, 1e4);
const options = command.parse().opts<Options>();

async function buildKernels(source: string): Promise<Kernels> {
  const folder = mkdtempSync(join(tmpdir(), "lanesmith-sweep-"));
  process.on("exit", () => rmSync(folder, { recursive: true }));
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(PACKAGE_ROOT, join(folder, "node_modules/lanesmith"), "junction");
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  const file = join(folder, "math.ts");
  writeFileSync(file, `import { f32, f64 } from "lanesmith/simd";\n${source}`);
  const { ok, diagnostics } = await build({ files: [file], out: join(folder, "out"), targets: options.target.join() });
  if (!ok) command.error(diagnostics.map(({ message }) => message).join("\n"));
  return import(pathToFileURL(join(folder, "out/math.js")).href);
}

function measure(math: MathFunction, type: FloatType, kernels: readonly Kernel[]): Worst[] {
  if (type === "f32" && math.arity === 1) return sweepSingles(math, kernels, options);
  const random = randomInputs(math, type, type === "f32" ? options.pairs : options.samples);
  return worstErrors(math, type, kernels, [...edgeInputs(math, type), ...random]);
}

const chosen = MATH_FUNCTIONS.filter(({ name }) => options.function.includes(name));
const jobs = options.type.flatMap((type) => chosen.map((math) => ({ math, type })));
const built = await buildKernels(jobs.map(({ math, type }) => kernelSource(math, type)).join(""));
for (const { math, type } of jobs) {
  const kernel = present(built[kernelName(math, type)], "a kernel");
  const kernels = options.target.map((target) => kernel.on(target));
  for (const [position, { error, input }] of measure(math, type, kernels).entries()) {
    const call = `${type}.${math.name}(${input.slice(0, math.arity).join(", ")})`;
    const size = math.isRelative ? `${error.toExponential(2)} relative` : `${error.toFixed(3)} ULP`;
    const isOver = error > math.bound;
    console.log(`${options.target[position]?.padEnd(8)} ${size} at ${call}${isOver ? `: over ${math.bound}` : ""}`);
    if (isOver) process.exitCode = 1;
  }
}
