import { execFile } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fingerprintOf, keep, recall } from "../../cache/cache.js";
import { temporaryFolder } from "../../cache/temporary.js";
import { NO_CONTRACTION } from "../../print/c/preamble.js";
import { buildsForWindows, type Compiler, defines, identityOf } from "./compiler.js";

/** One translation unit. */
export interface CSource {
  /** Its file's name, without `.c`. */
  readonly name: string;
  readonly text: string;
  readonly flags: readonly string[];
}

/** The compiler refused its input. The message is all that it printed. */
export class CompilerError extends Error {
  /** The names of the units that did not compile, where several were. */
  units: readonly string[] = [];

  /** The lines that say what is wrong. */
  get summary(): string {
    const lines = this.message.trim().split("\n");
    const errors = lines.filter((line) => /error|undefined/i.test(line));
    return (errors.length > 0 ? errors : lines).slice(0, 3).join("; ");
  }
}

/**
 * What makes C mean what the IR means. Arrays of different types may overlap, and no float operation may be changed,
 * whatever `CC` holds. Only `errno` is given up, which nothing reads. What old compilers only warn of is an error.
 */
export const EXACT_FLAGS = [
  ...[
    "-std=gnu11",
    "-fno-strict-aliasing",
    "-fno-fast-math",
    "-fno-unsafe-math-optimizations",
    "-fno-finite-math-only",
  ],
  ...["-fno-associative-math", "-fno-reciprocal-math", "-fsigned-zeros", NO_CONTRACTION, "-fno-math-errno"],
  ...["implicit-function-declaration", "incompatible-pointer-types", "int-conversion", "return-type"].map(
    (warning) => `-Werror=${warning}`,
  ),
];

/**
 * On Windows, GCC keeps vectors of over 16 bytes on a stack that it does not align for them, and moves them with
 * instructions that fault there (its bug 54412). The assembler can take the ones that do not, from Binutils 2.38 on.
 * Clang's own thread-local variables crash an addon that GNU's linker has linked, so it takes the kind that GCC has.
 */
function remediesFor(compiler: Compiler): readonly string[] {
  if (!buildsForWindows(compiler)) return [];
  return [defines(compiler, "__clang__") ? "-femulated-tls" : "-Wa,-muse-unaligned-vector-move"];
}

/** Compiles the units side by side, each with only its own flags and the common ones, and links them. */
export async function compileAndLink(
  compiler: Compiler,
  sources: readonly CSource[],
  common: readonly string[],
  linkFlags: readonly string[],
): Promise<Uint8Array> {
  const shared = [...EXACT_FLAGS, ...remediesFor(compiler), ...common];
  const compile = ({ name, text, flags }: CSource): Promise<Uint8Array> =>
    runCompiler(compiler, [...shared, ...flags, "-c", `${name}.c`], { [`${name}.c`]: text });
  // Every compiler is waited for, so that none outlives a failure.
  const outcomes = await Promise.allSettled(sources.map(compile));
  const failed = sources.filter((_, position) => outcomes[position]?.status === "rejected").map(({ name }) => name);
  const objects = outcomes.map((outcome, position) => {
    if (outcome.status === "rejected") throw Object.assign(outcome.reason, { units: failed });
    return [`${sources[position]?.name}.o`, outcome.value] as const;
  });
  const names = objects.map(([name]) => name);
  return runCompiler(compiler, [...shared, ...linkFlags, ...names, "-lm"], Object.fromEntries(objects));
}

/** A compiler for Windows would add `.exe` to a name with no extension. */
const OUTPUT = "output.bin";

/** Runs the compiler in a folder that holds only these files, and gives what it makes. */
export async function runCompiler(
  compiler: Compiler,
  flags: readonly string[],
  files: Readonly<Record<string, string | Uint8Array>>,
): Promise<Uint8Array> {
  const folder = temporaryFolder("c");
  try {
    for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
    // Only the preprocessor knows which headers a source includes, and what they hold now.
    const expanded = flags.some((flag) => flag.endsWith(".c"))
      ? await run(compiler, [...flags.filter((flag) => flag !== "-c" && flag !== "-S"), "-E", "-P"], folder)
      : "";
    const inputs = [identityOf(compiler), ...flags, ...[expanded, ...Object.values(files)].map(fingerprintOf)];
    const tools = [import.meta.url];
    const known = recall<Uint8Array>(tools, inputs);
    if (known) return known;
    await run(compiler, [...flags, "-o", OUTPUT], folder);
    return keep(tools, inputs, readFileSync(join(folder, OUTPUT)));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function run({ program, args }: Compiler, flags: readonly string[], cwd: string): Promise<string> {
  // The messages are parsed, so they must not be translated.
  const options = { cwd, maxBuffer: 2 ** 28, env: { ...process.env, LC_ALL: "C" } };
  return new Promise((resolve, reject) => {
    execFile(program, [...args, ...flags], options, (failure, stdout, stderr) =>
      failure ? reject(new CompilerError(stderr || failure.message)) : resolve(stdout),
    );
  });
}
