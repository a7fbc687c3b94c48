import { spawnSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { remember } from "../../cache/cache.js";
import { temporaryFolder } from "../../cache/temporary.js";
import { cached } from "../../model/collections.js";
import type { Target } from "../../model/definitions.js";
import { messageOf } from "../../model/wording.js";
import { handWritten } from "../../print/c/preamble.js";
import { printRegistry } from "../../print/c/registry.js";
import { identityOf, obstacleToCompiling } from "./compiler.js";
import { commandFor, isForeign, linkFlagsOf, needsWine, programIn, type Toolchain } from "./toolchain.js";

const answers = new Map<string, { readonly obstacle?: string }>();

/** Why a target does not run here, if it does not. The probe is the one that an addon runs at load. */
export function obstacleToRunning(toolchain: Toolchain, target: Target): string | undefined {
  const { compiler, emulator } = toolchain;
  if (!emulator && isForeign(target)) return `it is for ${target.architecture} processors`;
  const unbuildable = obstacleToCompiling(compiler, target);
  if (unbuildable) return unbuildable;
  if (!emulator && needsWine(compiler)) return `the C compiler \`${compiler.name}\` builds for Windows`;
  const source = `${printRegistry([target])}\n${handWritten("probe.c")}\n`;
  const inputs = [identityOf(compiler), ...linkFlagsOf(toolchain), source];
  return cached(answers, JSON.stringify([emulator, ...inputs]), () => {
    const folder = temporaryFolder("c");
    try {
      const program = programIn(folder, "probe");
      const expanded = outputOf(compiler.program, [...compiler.args, "-E", "-P", "-x", "c", "-"], source);
      const binary = remember([import.meta.url], [...inputs, expanded], () =>
        buildProbe(toolchain, source, programIn(folder, "built")),
      );
      writeFileSync(program, binary, { mode: 0o700 });
      const { command, args } = commandFor(toolchain, program);
      const passes = outputOf(command, args).trim() === target.name;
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
  const { error, status, signal, stdout, stderr } = spawnSync(program, args, {
    input,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  if (status === 0) return stdout;
  const printed = stderr?.split("\n").find((line) => line.includes("error"));
  throw new Error(printed ?? error?.message ?? `${program} ended with ${signal ?? status}`);
}
