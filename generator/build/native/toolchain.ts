import { readdirSync } from "node:fs";
import { delimiter, join } from "node:path";
import { builtInArchitectures } from "../../load/architectures.js";
import { fieldsOf } from "../../load/entries.js";
import type { Target } from "../../model/definitions.js";
import {
  buildsForWindows,
  type Compiler,
  compilerNamed,
  defines,
  obstacleToCompiling,
  systemCompiler,
} from "./compiler.js";

/** How programs for a C target are built and started. */
export interface Toolchain {
  readonly compiler: Compiler;
  /** The command that runs them, if this machine cannot. */
  readonly emulator?: readonly [program: string, ...args: string[]];
}

/** Whether the target is for another processor family than this machine's. */
export function isForeign({ toolchain }: Target): boolean {
  return toolchain !== undefined && toolchain.node !== process.arch;
}

export function needsWine(compiler: Compiler): boolean {
  return buildsForWindows(compiler) && process.platform !== "win32";
}

/** Windows starts only a file with this extension, and other systems do not mind it. */
export function programIn(folder: string, name: string): string {
  return join(folder, `${name}.exe`);
}

/** For a foreign target, or one that this processor lacks: its emulator, and the first compiler that builds for it. */
export function toolchainFor(target: Target, emulates = isForeign(target)): Toolchain {
  const own = systemCompiler();
  if (!emulates || !target.toolchain) return { compiler: own };
  if (needsWine(own) && !isForeign(target)) return { compiler: own, emulator: ["wine"] };
  const { triple, emulator, cpu } = target.toolchain;
  const aimed = ({ name, program, args }: Compiler): Compiler => ({
    name: `${name} --target=${triple}`,
    program,
    // The system's linker knows only its own processor, and Clang would warn wherever it does not link.
    args: [...args, `--target=${triple}`, "-fuse-ld=lld", "-Wno-unused-command-line-argument"],
  });
  const cross = compilerNamed(`${triple}-gcc`);
  const candidates = [own, ...(defines(own, "__clang__") ? [aimed(own)] : []), cross, ...installedClangs().map(aimed)];
  const compiler = candidates.find((one) => !obstacleToCompiling(one, target)) ?? cross;
  return { compiler, emulator: [emulator, ...(cpu ? ["-cpu", cpu] : [])] };
}

/** Newest first. Distributions add the version to the name. */
function installedClangs(): readonly Compiler[] {
  const names = (process.env.PATH ?? "").split(delimiter).flatMap((folder) => {
    try {
      return readdirSync(folder).filter((name) => /^clang(-\d+)?$/.test(name));
    } catch {
      return [];
    }
  });
  return [...new Set(names)].sort((a, b) => b.localeCompare(a, "en", { numeric: true })).map(compilerNamed);
}

/** An emulator has no libraries of its own processor to load. */
export function linkFlagsOf({ emulator }: Toolchain): readonly string[] {
  return emulator ? ["-static"] : [];
}

/** How to start a program that the toolchain built. */
export function commandFor({ emulator }: Toolchain, program: string): { command: string; args: readonly string[] } {
  const [command, ...args] = emulator ? [...emulator, program] : [program];
  return { command, args };
}

/** Node's names for systems, by the macro that a compiler for each defines. Android defines Linux's too. */
const PLATFORMS = {
  ...{ __ANDROID__: "android", __linux__: "linux", __APPLE__: "darwin", _WIN32: "win32" },
  ...{ __FreeBSD__: "freebsd", __OpenBSD__: "openbsd", __NetBSD__: "netbsd", __sun: "sunos", _AIX: "aix" },
};

/** What a compiler builds for, as Node's platform and architecture with a hyphen between. It may be a cross-compiler. */
export function machineOf(compiler: Compiler, target: Target): string {
  const platform = Object.entries(PLATFORMS).find(([macro]) => defines(compiler, macro))?.[1] ?? process.platform;
  const names =
    target.toolchain ??
    builtInArchitectures()
      .map(({ toolchain }) => fieldsOf(toolchain))
      .find(({ macro }) => defines(compiler, String(macro)));
  return `${platform}-${names?.node ?? process.arch}`;
}
