import { keepJson, recallJson } from "../cache/cache.js";
import { REFERENCE_TARGET, type Target } from "../model/definitions.js";
import { attempt, type Diagnostic, type Staged, tidyDiagnostics } from "../model/diagnostic.js";
import type { Library } from "../model/library.js";
import { banner, renderTemplate, type TextFile } from "../render/files.js";
import type { CompiledFamily } from "./compile.js";
import { declarationsOf } from "./declarations.js";
import type { KernelFamily } from "./families.js";
import { compilerTools, fingerprinter } from "./fingerprint.js";
import { sourceOf } from "./kernels.js";
import { type BuiltFamily, layOut } from "./layout.js";
import { type Offer, planArrays } from "./plan.js";
import { wrappersOf } from "./wrappers.js";

/** `/array`, which is compiled like any kernel file and so belongs in `dist/`. */
export async function buildArrayModule(
  library: Library,
  offer?: Offer,
  onProgress?: (step: string) => void,
): Promise<Staged<readonly TextFile[]>> {
  const diagnostics: Diagnostic[] = [];
  const targets = library.targets
    .filter(({ name, language }) => name !== REFERENCE_TARGET && language !== "c")
    .toSorted((a, b) => b.rank - a.rank);
  const plan = attempt(diagnostics, () => planArrays(library, "padded", offer));
  if (!plan) return { value: [], diagnostics };
  const [tools, fingerprintOf] = [compilerTools(), fingerprinter(library, targets)];
  const compiled = new Map<string, BuiltFamily>();
  let compile: ((family: KernelFamily) => CompiledFamily) | undefined;
  for (const [position, family] of plan.families.entries()) {
    const inputs = [fingerprintOf(sourceOf(family))];
    let result = recallJson<CompiledFamily>(tools, inputs);
    if (!result) {
      onProgress?.(`compiling array function ${position + 1} of ${plan.families.length}`);
      // Binaryen is slow to load, and is not needed when nothing has changed.
      compile ??= (await import("./compile.js")).familyCompiler(library, targets);
      result = attempt(diagnostics, () => compile?.(family));
      if (result) keepJson(tools, inputs, result);
    }
    if (result && Object.keys(result.entries).length > 0) compiled.set(family.name, { ...family, ...result });
  }
  const probes = recallJson<string[]>(tools, [fingerprintOf("")]) ?? (await describeTargets(targets));
  keepJson(tools, [fingerprintOf("")], probes);
  const keysOf = (family: string): readonly string[] => Object.keys(compiled.get(family)?.entries ?? {});
  const files = [
    ...layOut([...compiled.values()], { targets: probes, ...wrappersOf(plan, keysOf) }),
    {
      path: "dist/array.d.ts",
      content: renderTemplate("array/module.d.ts", { banner: banner(), functions: declarationsOf(plan, keysOf) }),
    },
  ];
  return { value: files, diagnostics: tidyDiagnostics(diagnostics) };
}

async function describeTargets(targets: readonly Target[]): Promise<string[]> {
  const { assembleProbe } = await import("../build/wasm.js");
  return targets.map((target) => {
    const probe = target.language === "wat" ? Buffer.from(assembleProbe(target)).toString("base64") : undefined;
    return JSON.stringify({ name: target.name, probe });
  });
}
