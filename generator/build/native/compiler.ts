import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { basename, resolve } from "node:path";
import { cached } from "../../model/collections.js";
import type { Target } from "../../model/definitions.js";

/** A C compiler that takes GCC's options. */
export interface Compiler {
  /** As the user would write it. */
  readonly name: string;
  readonly program: string;
  readonly args: readonly string[];
}

/** What a compiler predefines, which tells its version and what it builds for. Or else why it does not work. */
type Survey = { readonly macros: string } | { readonly problem: string };

const USUAL_COMPILERS = ["cc", "gcc", "clang"];
const UNLIKE_GCC = `it is not like GCC or Clang${process.platform === "win32" ? " for MinGW" : ""}`;
const surveys = new Map<string, Survey>();

/** A command may have arguments, as in `ccache gcc`, unless it is the path of a file. */
export function compilerNamed(name: string): Compiler {
  const [program = name, ...args] = existsSync(name) ? [name] : name.split(/\s+/);
  return { name, program: basename(program) === program ? program : resolve(program), args };
}

/** The one that `CC` names, or else the system's. */
export function systemCompiler(): Compiler {
  const named = process.env.CC?.trim();
  if (named) return compilerNamed(named);
  return USUAL_COMPILERS.map(compilerNamed).find((one) => "macros" in survey(one)) ?? compilerNamed("cc");
}

/** Why the compiler cannot build a target, if it cannot. */
export function obstacleToCompiling(compiler: Compiler, target: Target): string | undefined {
  const plain = survey(compiler);
  if ("problem" in plain) return plain.problem;
  const { architecture, toolchain, features } = target;
  if (toolchain && !defines(compiler, toolchain.macro))
    return `the C compiler \`${compiler.name}\` does not build for ${architecture}`;
  const flagged = survey(compiler, features);
  return "problem" in flagged ? flagged.problem : undefined;
}

export function defines(compiler: Compiler, macro: string): boolean {
  return identityOf(compiler).includes(`#define ${macro} `);
}

export function buildsForWindows(compiler: Compiler): boolean {
  return defines(compiler, "_WIN32");
}

/** Differs between any two compilers that might give different code. */
export function identityOf(compiler: Compiler): string {
  const found = survey(compiler);
  return [compiler.program, ...compiler.args, "macros" in found ? found.macros : ""].join("\n");
}

function survey({ name, program, args }: Compiler, flags: readonly string[] = []): Survey {
  return cached(surveys, JSON.stringify([program, args, flags, process.env.PATH]), () => {
    const { error, status, stdout, stderr } = spawnSync(program, [...args, ...flags, "-dM", "-E", "-x", "c", "-"], {
      input: "#include <string.h>\n",
      encoding: "utf8",
    });
    if (status === null && error)
      return { problem: `no C compiler: \`${name}\` cannot be run. Install one, or set CC` };
    if (status === 0 && stdout.includes("#define __GNUC__ ")) return { macros: stdout };
    const detail = stderr.split("\n").find((line) => line.includes("error")) ?? UNLIKE_GCC;
    return { problem: `the C compiler \`${name}\` does not work: ${detail}` };
  });
}
