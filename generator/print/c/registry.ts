import type { Target } from "../../model/definitions.js";
import { kernelTableName } from "./kernels.js";
import { printString } from "./literals.js";
import { globalName } from "./names.js";
import { handWritten } from "./preamble.js";
import { braced } from "./statements.js";
import { CUnit } from "./unit.js";

/**
 * The unit that lists the targets with their probes. It is compiled for the baseline. Without a fingerprint it lists no
 * kernels, and serves only to probe.
 */
export function printRegistry(targets: readonly Target[], fingerprint?: string): string {
  const tables = fingerprint === undefined ? [] : targets.map(kernelTableName);
  const entries = targets.map(
    (target, position) => `{${printString(target.name)}, ${probeName(target)}, ${tables[position] ?? "NULL"}},`,
  );
  const parts = [
    handWritten("kernel.h"),
    withEachIncludeOnce(targets.flatMap(printProbe).join("\n\n")),
    ...tables.map((table) => `extern const ls_kernel ${table}[];`),
    `${braced("const ls_target ls_targets[] =", [...entries, "{0},"])};`,
    `const char ls_fingerprint[] = ${printString(fingerprint ?? "")};`,
  ];
  return `${parts.join("\n\n")}\n`;
}

function probeName(target: Target): string {
  return globalName(target, "runs_here");
}

function printProbe(target: Target): readonly string[] {
  const unit = new CUnit(target, false);
  const features = target.enhanced?.enabled.map((name) => target.optional.get(name)?.probe) ?? [];
  const tests = [target.probe?.text, ...features].flatMap((test) => (test ? `(${unit.qualify(test.trim())})` : []));
  const probe = braced(`static bool ${probeName(target)}(void)`, [`return ${tests.join(" && ") || "true"};`]);
  return [...unit.declarations([probe]), probe];
}

/** Each target has its own copy of a helper, and `cpuid.h` had no guard before GCC 11. */
function withEachIncludeOnce(text: string): string {
  return text.replace(/^#include .*\n+/gm, (line, offset: number) => (text.indexOf(line) === offset ? line : ""));
}
