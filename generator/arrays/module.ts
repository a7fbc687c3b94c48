import { keepJson, recallJson } from "../cache/cache.js";
import { REFERENCE_TARGET } from "../model/definitions.js";
import { attempt, type Diagnostic, Fault, type Staged, tidyDiagnostics } from "../model/diagnostic.js";
import type { Library } from "../model/library.js";
import { banner, renderTemplate, type TextFile } from "../render/files.js";
import { type CompiledFamily, describeTarget, familyCompiler } from "./compile.js";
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
  const compile = familyCompiler(library, targets);
  const recallOrCompile = async (family: KernelFamily, step: string): Promise<Staged<BuiltFamily | undefined>> => {
    const inputs = [fingerprintOf(sourceOf(family))];
    const known = recallJson<CompiledFamily>(tools, inputs);
    if (known) return { value: { ...family, ...known }, diagnostics: [] };
    try {
      onProgress?.(`lowering ${step}`);
      const value = await compile(family);
      onProgress?.(`optimizing ${step}`);
      keepJson(tools, inputs, value);
      return { value: { ...family, ...value }, diagnostics: [] };
    } catch (thrown) {
      if (!(thrown instanceof Fault)) throw thrown;
      return { value: undefined, diagnostics: [thrown.diagnostic] };
    }
  };
  const { families } = plan;
  const outcomes = await Promise.all(
    families.map((family, position) => recallOrCompile(family, `array function ${position + 1} of ${families.length}`)),
  );
  diagnostics.push(...outcomes.flatMap((outcome) => outcome.diagnostics));
  const compiled = new Map<string, BuiltFamily>();
  for (const { value } of outcomes) if (value && Object.keys(value.entries).length > 0) compiled.set(value.name, value);
  const probes = recallJson<string[]>(tools, [fingerprintOf("")]) ?? (await Promise.all(targets.map(describeTarget)));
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
