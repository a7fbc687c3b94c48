import type { BuildResult, BuiltKernel, BuiltModule } from "../index.js";
import { groupBy } from "../model/collections.js";
import { listOf } from "../model/wording.js";

/** The closing report: what was built, and what was skipped and why. */
export function describeBuild({ modules, kernels, helpers }: BuildResult): readonly string[] {
  const kernelsByFile = groupBy(kernels, ({ file }) => file);
  return [
    ...modules.flatMap((module) => describeModule(module, kernelsByFile.get(module.file) ?? [])),
    ...helpers.map((file) => `${file}: skipped, since it only has helpers for the other files`),
  ];
}

function describeModule({ file, output, skipped }: BuiltModule, kernels: readonly BuiltKernel[]): readonly string[] {
  const built = Array.from(
    groupBy(kernels, ({ targets }) => listOf(targets)),
    ([targets, group]) => `built ${listOf(group.map(({ name }) => name))} for ${targets}`,
  );
  const lacking = kernels.flatMap(({ name, skipped }) =>
    skipped.map(({ target, reason }) => `skipped ${target} for ${name}: ${reason}`),
  );
  // A target that stands in for another was built, although nobody asked for it.
  const unused = skipped.filter(({ target }) => !kernels.some(({ targets }) => targets.includes(target)));
  return [`${file} -> ${output}`, ...[...built, ...lacking, ...describeSkipped(unused)].map((line) => `  ${line}`)];
}

/** A line for each loop. */
export function describeLoops({ loops }: BuildResult): readonly string[] {
  if (loops.length === 0) return ["No loop over plain numbers was compiled for a target with lanes."];
  return loops.map(({ file, line, column, kernel, lanes, reason }) => {
    const widths = Array.from(
      groupBy(Object.entries(lanes), ([, count]) => count),
      ([count, group]) => `${count} lanes on ${listOf(group.map(([target]) => target))}`,
    );
    const rest = reason === undefined ? [] : [`${widths.length > 0 ? "elsewhere " : ""}scalar: it ${reason}`];
    return `${file}:${line}:${column} in ${kernel}: ${[...widths, ...rest].join(", ")}`;
  });
}

/** A line for each reason. */
export function describeSkipped(skipped: BuiltModule["skipped"]): readonly string[] {
  return Array.from(
    groupBy(skipped, ({ reason }) => reason),
    ([reason, group]) => `skipped ${listOf(group.map(({ target }) => target))}: ${reason}`,
  );
}
