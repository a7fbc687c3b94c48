import type { Target } from "../../model/definitions.js";
import { type Compiler, compilerNamed, defines, obstacleToCompiling, systemCompiler } from "./compiler.js";

/** How programs for a C target are built and started. */
export interface Toolchain {
  readonly compiler: Compiler;
  /** The program that runs them, if this machine cannot. */
  readonly emulator?: string;
}

/** Node's names for processor families, where they differ from the compilers'. */
const NODE_ARCHITECTURES: Readonly<Record<string, string>> = { x86_64: "x64", aarch64: "arm64" };

export function nodeArchitectureOf({ architecture = process.arch }: Target): string {
  return NODE_ARCHITECTURES[architecture] ?? architecture;
}

/** Whether the target is for another processor family than this machine's. */
export function isForeign(target: Target): boolean {
  return nodeArchitectureOf(target) !== process.arch;
}

/** For a foreign target: a cross-compiler and QEMU, under the names that Linux distributions give them. */
export function toolchainFor(target: Target): Toolchain {
  const own = systemCompiler();
  if (!isForeign(target)) return { compiler: own };
  const compiler = obstacleToCompiling(own, target) ? compilerNamed(`${target.architecture}-linux-gnu-gcc`) : own;
  return { compiler, emulator: `qemu-${target.architecture}` };
}

/** An emulator has no libraries of its own processor to load. */
export function linkFlagsOf({ emulator }: Toolchain): readonly string[] {
  return emulator ? ["-static"] : [];
}

/** How to start a program that the toolchain built. */
export function commandFor({ emulator }: Toolchain, program: string): { command: string; args: readonly string[] } {
  return emulator ? { command: emulator, args: [program] } : { command: program, args: [] };
}

/** Node's names for systems, by the macro that a compiler for each defines. Android defines Linux's too. */
const PLATFORMS = {
  ...{ __ANDROID__: "android", __linux__: "linux", __APPLE__: "darwin", _WIN32: "win32" },
  ...{ __FreeBSD__: "freebsd", __OpenBSD__: "openbsd", __NetBSD__: "netbsd", __sun: "sunos", _AIX: "aix" },
};

/** What a compiler builds for, as in `linux-x64`. It may be a cross-compiler. */
export function machineOf(compiler: Compiler, target: Target): string {
  const platform = Object.entries(PLATFORMS).find(([macro]) => defines(compiler, macro))?.[1] ?? process.platform;
  const architecture =
    target.architecture ?? Object.keys(NODE_ARCHITECTURES).find((one) => defines(compiler, `__${one}__`));
  return `${platform}-${nodeArchitectureOf({ ...target, architecture })}`;
}
