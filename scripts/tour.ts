// `npm start [FILE]`: generates the library, shows a collision, and compiles and runs the example kernels.
import { readFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { setFlagsFromString } from "node:v8";
import { formatCollisions, printDiagnostics } from "../generator/cli/output.js";
import { check, type Diagnostic, generate } from "../generator/index.js";
import { BUILTIN_PACKAGE, PACKAGE_ROOT } from "../generator/model/paths.js";
import { listOf, messageOf } from "../generator/model/wording.js";
import { loadExamples } from "./tour/examples.js";
import { race } from "./tour/race.js";
import { agreesAtEveryLength, LONGEST } from "./tour/verify.js";
import { byteWorkloads, dotWorkloads } from "./tour/workloads.js";

if (Number.parseInt(process.versions.node, 10) < 21) setFlagsFromString("--experimental-wasm-relaxed-simd");

function stopOnError({ ok, diagnostics }: { ok: boolean; diagnostics: readonly Diagnostic[] }): void {
  printDiagnostics(diagnostics);
  if (!ok) process.exit(1);
}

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
for (const entry of formatCollisions(shown)) console.log(entry.replace(/^/gm, "   "));

console.log("\n3. Compiling the example kernels");
const examples = await loadExamples(join(PACKAGE_ROOT, ".out", "tour"), stopOnError);
const workloads = [...byteWorkloads(bytes), ...dotWorkloads()];
for (const target of ["scalar", "simd128", "relaxed"]) {
  const verdict = agreesAtEveryLength(workloads, examples, target);
  if (verdict.kind === "differs") process.exitCode = 1;
  const text =
    verdict.kind === "agrees" ? `the same results as the uncompiled source at lengths 0 to ${LONGEST}` : verdict.detail;
  console.log(`   ${target.padEnd(8)} ${text}`);
}

console.log(`\n4. Running them on ${basename(file)} (${bytes.length} bytes), and on two vectors of 4096 floats`);
console.table(Object.fromEntries(workloads.map((workload) => [workload.kernel, race(workload, examples)])));
