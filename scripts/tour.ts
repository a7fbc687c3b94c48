// `npm start [FILE]`: generates the library, shows a collision, and compiles and runs plain loops and other kernels.
import { readFileSync } from "node:fs";
import { basename, join, relative, resolve } from "node:path";
import { setFlagsFromString } from "node:v8";
import { describeLoops } from "../generator/cli/build-report.js";
import { formatCollisions, printDiagnostics } from "../generator/cli/output.js";
import { check, type Diagnostic, generate } from "../generator/index.js";
import { BUILTIN_PACKAGE, PACKAGE_ROOT } from "../generator/model/paths.js";
import { listOf, messageOf } from "../generator/model/wording.js";
import { loadExamples, PLAIN_LOOPS, sourceOf } from "./tour/examples.js";
import { race } from "./tour/race.js";
import { agreesAtEveryLength, LONGEST } from "./tour/verify.js";
import { byteWorkloads, dotWorkloads, loopWorkloads } from "./tour/workloads.js";

if (Number.parseInt(process.versions.node, 10) < 21) setFlagsFromString("--experimental-wasm-relaxed-simd");

function stopOnError({ ok, diagnostics }: { ok: boolean; diagnostics: readonly Diagnostic[] }): void {
  printDiagnostics(diagnostics);
  if (!ok) process.exit(1);
}

const printIndented = (text: string): void => console.log(text.replace(/^(?=.)/gm, "   "));

function readInput(file: string): Uint8Array {
  try {
    return readFileSync(file);
  } catch (thrown) {
    console.error(`Cannot read ${file}: ${messageOf(thrown)}`);
    process.exit(1);
  }
}

const named = process.argv[2];
// npm runs scripts in the package's folder, but the user names a file from their own.
const file = named ? resolve(process.env.INIT_CWD ?? ".", named) : join(BUILTIN_PACKAGE, "wat", "simd128.wat");
const bytes = readInput(file);

console.log("1. Generating the library");
const generated = await generate({ out: BUILTIN_PACKAGE });
stopOnError(generated);
console.log(`   generated/ holds ${listOf(generated.targets)}.\n`);

console.log("2. A collision, and how it is settled");
const { collisions } = await check({ collisions: true });
const shown = collisions.filter(({ name, target }) => name === "leadingZeros" && target === "scalar");
for (const entry of formatCollisions(shown)) printIndented(entry);

console.log("\n3. Three plain loops, and what `lanesmith build --loops` says of them\n");
printIndented(readFileSync(sourceOf(PLAIN_LOOPS), "utf8"));
const examples = await loadExamples(join(PACKAGE_ROOT, ".out", "tour"), (built) => {
  stopOnError(built);
  const loops = built.loops.flatMap((loop) =>
    resolve(loop.file) === sourceOf(PLAIN_LOOPS) ? { ...loop, file: relative(PACKAGE_ROOT, loop.file) } : [],
  );
  for (const line of describeLoops({ ...built, loops })) printIndented(line);
});

console.log("\n4. Checking those, and five kernels that are written with primitives");
const workloads = [...loopWorkloads(bytes, examples), ...byteWorkloads(bytes), ...dotWorkloads()];
for (const target of ["scalar", "simd128", "relaxed"]) {
  const verdict = agreesAtEveryLength(workloads, examples, target);
  if (verdict.kind === "differs") process.exitCode = 1;
  const text =
    verdict.kind === "agrees" ? `the same results as the uncompiled source at lengths 0 to ${LONGEST}` : verdict.detail;
  console.log(`   ${target.padEnd(8)} ${text}`);
}

console.log(`\n5. Running them on ${basename(file)} (${bytes.length} bytes), and on two vectors of 4096 floats`);
console.table(Object.fromEntries(workloads.map((workload) => [workload.kernel, race(workload, examples)])));
