import { spawnSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { rememberBytes } from "../../cache/cache.js";
import { cached } from "../../model/collections.js";
import type { Target } from "../../model/definitions.js";
import { messageOf } from "../../model/wording.js";
import { handWritten } from "../../print/c/preamble.js";
import { printRegistry } from "../../print/c/registry.js";
import { type Compiler, identityOf, obstacleToCompiling } from "./compiler.js";
import { temporaryFolder } from "./link.js";

/** How programs for a C target are built and started. */
export interface Toolchain {
  readonly compiler: Compiler;
  /** The program that runs them, if this machine cannot. */
  readonly emulator?: string;
}

/** Node's names for processor families, where they differ from the compilers'. */
const NODE_ARCHITECTURES: Readonly<Record<string, string>> = { x86_64: "x64", aarch64: "arm64" };

const answers = new Map<string, { readonly obstacle?: string }>();

export function nodeArchitectureOf({ architecture = process.arch }: Target): string {
  return NODE_ARCHITECTURES[architecture] ?? architecture;
}

/** An emulator has no libraries of its own processor to load. */
export function linkFlagsOf({ emulator }: Toolchain): readonly string[] {
  return emulator ? ["-static"] : [];
}

/** Why a target does not run here, if it does not. The probe is the one that an addon runs at load. */
export function obstacleToRunning(toolchain: Toolchain, target: Target): string | undefined {
  const { compiler, emulator } = toolchain;
  if (!emulator && nodeArchitectureOf(target) !== process.arch) return `it is for ${target.architecture} processors`;
  const unbuildable = obstacleToCompiling(compiler, target);
  if (unbuildable) return unbuildable;
  const source = `${printRegistry([target])}\n${handWritten("probe.c")}\n`;
  const inputs = [identityOf(compiler), ...linkFlagsOf(toolchain), source];
  return cached(answers, JSON.stringify([emulator, ...inputs]), () => {
    const folder = temporaryFolder();
    try {
      const program = join(folder, "probe");
      const binary = rememberBytes([import.meta.url], inputs, () =>
        buildProbe(toolchain, source, join(folder, "built")),
      );
      writeFileSync(program, binary, { mode: 0o700 });
      const passes = outputOf(emulator ?? program, emulator ? [program] : []).trim() === target.name;
      return passes ? {} : { obstacle: "this processor, or its operating system, lacks it" };
    } catch (thrown) {
      return { obstacle: `its probe failed: ${messageOf(thrown)}` };
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  }).obstacle;
}

function buildProbe(toolchain: Toolchain, source: string, output: string): Uint8Array {
  const { program, args } = toolchain.compiler;
  outputOf(program, [...args, ...linkFlagsOf(toolchain), "-x", "c", "-", "-o", output], source);
  return readFileSync(output);
}

function outputOf(program: string, args: readonly string[], input = ""): string {
  const { error, status, signal, stdout, stderr } = spawnSync(program, args, { input, encoding: "utf8" });
  if (status === 0) return stdout;
  const printed = stderr?.split("\n").find((line) => line.includes("error"));
  throw new Error(printed ?? error?.message ?? `${program} ended with ${signal ?? status}`);
}
