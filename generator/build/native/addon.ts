import { createHash } from "node:crypto";
import { createRequire } from "node:module";
import { MAX_ARRAY_LENGTH } from "../../../runtime/element-types.js";
import type { AddonSpec } from "../../../runtime/kernel-format.js";
import { fingerprintOf } from "../../cache/cache.js";
import { groupBy } from "../../model/collections.js";
import type { Target } from "../../model/definitions.js";
import type { Diagnostic, Location } from "../../model/diagnostic.js";
import { printKernelUnit } from "../../print/c/kernels.js";
import { handWritten } from "../../print/c/preamble.js";
import { printRegistry } from "../../print/c/registry.js";
import { CUnit } from "../../print/c/unit.js";
import type { SkippedTarget } from "../../select/target-plan.js";
import type { TargetCode } from "../variants.js";
import { type Compiler, systemCompiler } from "./compiler.js";
import { CompilerError, type CSource, compileAndLink } from "./link.js";
import { systemOf } from "./systems.js";
import { machineOf } from "./toolchain.js";

/** The Node-API addon that holds some kernels on all of their C targets. */
export interface Addon {
  readonly spec: AddonSpec;
  readonly binary: Uint8Array;
  /** Best first. */
  readonly targets: readonly Target[];
  /** One for each of the targets. */
  readonly units: readonly CSource[];
}

/** A unit for each C target among the variants, best first. */
function unitsOf(all: readonly TargetCode[]): ReadonlyMap<Target, CSource> {
  const variants = all.filter(({ target }) => target.language === "c");
  const byTarget = groupBy(
    variants.sort((a, b) => b.target.rank - a.target.rank),
    ({ target }) => target,
  );
  return new Map(
    Array.from(byTarget, ([target, own]) => {
      const functions = own.map(({ code }) => code);
      return [
        target,
        { name: target.name, text: printKernelUnit(functions, new CUnit(target, true)), flags: target.features },
      ];
    }),
  );
}

/** A hand-written entry point, with the targets and their probes. Both are compiled for the baseline. */
export function baselineUnits(
  entry: string,
  flags: readonly string[],
  targets: readonly Target[],
  fingerprint: string,
): readonly CSource[] {
  // No target's name has a hyphen.
  return [
    { name: "baseline-probes", text: printRegistry(targets, fingerprint), flags: [] },
    { name: "baseline-entry", text: `${handWritten("kernel.h")}\n\n${handWritten(entry)}\n`, flags },
  ];
}

export interface AddonOutcome {
  /** Absent if no variant is for a C target, or if any target is refused. */
  readonly addon?: Addon;
  /** The targets that the compiler failed on, as an old one does. The others may build without them. */
  readonly refused: readonly SkippedTarget[];
}

export async function buildAddon(
  name: string,
  variants: readonly TargetCode[],
  given?: Compiler,
): Promise<AddonOutcome> {
  const byTarget = unitsOf(variants);
  const [targets, units] = [[...byTarget.keys()], [...byTarget.values()]];
  const [best] = targets;
  if (!best) return { refused: [] };
  const compiler = given ?? systemCompiler();
  const system = systemOf(compiler);
  const { include_dir }: { include_dir: string } = createRequire(import.meta.url)("node-api-headers");
  const glueFlags = [`-I${include_dir}`, `-DLS_MAX_ARRAY_LENGTH=${MAX_ARRAY_LENGTH}`, ...system.glueFlags];
  const glue = handWritten("addon.c");
  const fingerprint = fingerprintOf(JSON.stringify([glue, units])).slice(0, 32);
  const sources = [...units, ...baselineUnits("addon.c", glueFlags, targets, fingerprint), ...system.importsOf(glue)];
  try {
    const binary = await compileAndLink(compiler, sources, ["-O2", ...system.addonFlags], system.linkFlags);
    const machine = machineOf(compiler, best);
    const digest = createHash("sha256").update(binary).digest("hex");
    const spec = { name, machine, bytes: binary.length, digest, fingerprint };
    return { addon: { spec, binary, targets, units }, refused: [] };
  } catch (thrown) {
    if (!(thrown instanceof CompilerError)) throw thrown;
    const reason = `\`${compiler.name}\` cannot compile it: ${thrown.summary}`;
    // A fault in the linking, or in a unit that they share, is every target's.
    const culprits = targets.filter((target) => thrown.units.includes(target.name));
    return { refused: (culprits.length > 0 ? culprits : targets).map((target) => ({ target: target.name, reason })) };
  }
}

export function warnOfRefusal({ target, reason }: SkippedTarget, location: Location): Diagnostic {
  const message =
    `${target} is left out, since ${reason}. ` +
    "The compiler may be too old. If a definition is at fault, `lanesmith check` shows its line.";
  return { severity: "warning", code: "build/compiler", message, locations: [location] };
}
