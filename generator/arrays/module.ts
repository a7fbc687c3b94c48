import { buildBinaries } from "../build/binaries.js";
import { describeTarget } from "../build/module.js";
import { lowerKernels, planLowering } from "../build/variants.js";
import { keep, recall, WHOLE_GENERATOR } from "../cache/cache.js";
import { digestOf, fingerprinterOf } from "../compile/fingerprint.js";
import { groupBy, unique, uniqueBy } from "../model/collections.js";
import { REFERENCE_TARGET, type Target } from "../model/definitions.js";
import { attempt, type Diagnostic, hasErrors, type Staged, tidyDiagnostics } from "../model/diagnostic.js";
import { isElementType } from "../model/element-types.js";
import type { Library } from "../model/library.js";
import { banner, renderTemplate, type TextFile } from "../render/files.js";
import { OVERRIDDEN } from "./declarations.js";
import type { Family, LibraryFunction } from "./function.js";
import { moveFamily } from "./kernels.js";
import { type Offer, planArrays } from "./plan.js";
import { familiesOf, type PrintedFamily, printFamily, printFunction, withTrustedWasm } from "./print.js";

export interface ArrayModule {
  /** TypeScript that imports from the runtime, and finds each family in `kernels$`. */
  readonly entry: string;
  readonly files: readonly TextFile[];
}

/** Exports that are the runtime's own, unless a user's array function has the name. */
const PLAIN_FUNCTIONS = ["forEachBlock", "setThreads"];

/** `/array`, which is compiled like any kernel file and so belongs in `dist/`. */
export async function buildArrayModule(
  library: Library,
  offer?: Offer,
  onProgress?: (step: string) => void,
): Promise<Staged<ArrayModule>> {
  const diagnostics: Diagnostic[] = [];
  const targets = library.targets.filter(({ name, language }) => name !== REFERENCE_TARGET && language !== "c");
  const planned = attempt(diagnostics, () => planArrays(library, "padded", offer)) ?? [];
  const compiled = await compileFamilies(familiesOf(planned), library, targets, onProgress);
  const probes = await buildBinaries([], targets);
  const keysOf = (family: Family | undefined): readonly string[] =>
    Object.keys(compiled.value.find(({ name }) => name === family?.name)?.entries ?? {});
  const has = (family: Family | undefined): boolean => keysOf(family).length > 0;
  const ofPairs = (one: LibraryFunction): LibraryFunction => planned.find(({ name }) => name === one.pair) ?? one;
  const functions = planned.filter((one) => {
    const { main, limbs, uniform = main } = ofPairs(one).families;
    return (has(main) && has(uniform)) || has(limbs);
  });
  const copies = functions.flatMap((one) => (one.quick ? { ...one.quick, local: copyFor(one) } : []));
  const plain = PLAIN_FUNCTIONS.filter((name) => functions.every((one) => one.name !== name));
  const partOf = (name: string, part: string): Family | undefined =>
    functions.find((one) => one.name === name)?.families[part];
  // With these, threads gather, convert and count the elements of any function's operands.
  const forThreads = { move: moveFamily(library), cast: partOf("cast", "main"), count: partOf("countEqual", "main") };
  const support = Object.entries(forThreads).flatMap(([part, family]) =>
    family && has(family) ? { part, name: family.name } : [],
  );
  const entry = renderTemplate("array/module.ts", {
    plain: plain.filter((name) => name !== "setThreads"),
    threads: plain.includes("setThreads") && { support },
    kinds: unique(functions.map(({ kind }) => kind)),
    copies: uniqueBy(copies, ({ local }) => local),
    targets: targets.toReversed().map((target) => describeTarget(target, probes.value, true)),
    functions: functions.map((one) =>
      printFunction(one, { quick: one.quick && copyFor(one), isInstallable: true }, (family) =>
        has(family) ? `kernels$.${family.name}` : undefined,
      ),
    ),
  });
  const declared = functions.map(({ name, doc, families, signatures }) => ({
    name,
    doc,
    signatures: [OVERRIDDEN, ...signatures(keysOf(families.main).filter(isElementType))],
  }));
  const files = [
    file("dist/array.d.ts", "module.d.ts", { plain, functions: declared }),
    ...layOutKernels(compiled.value),
  ];
  return {
    value: { entry, files },
    diagnostics: tidyDiagnostics([...diagnostics, ...compiled.diagnostics, ...probes.diagnostics]),
  };
}

/** The math functions take so long that sharing one copy of the quick way costs them nothing. */
function copyFor({ name, families }: LibraryFunction): string {
  return typeof families.main?.primitive?.tolerance === "object" ? "quick$" : `quick$${name}`;
}

/** Each is lowered at once, unless nothing that it depends on has changed, and its WebAssembly is left to Binaryen's threads. */
async function compileFamilies(
  families: readonly Family[],
  library: Library,
  targets: readonly Target[],
  onProgress?: (step: string) => void,
): Promise<Staged<readonly PrintedFamily[]>> {
  const [plan, targetDigest] = [planLowering(library, targets), digestOf(targets)];
  const compile = async (family: Family, position: number): Promise<Staged<PrintedFamily | []>> => {
    const { name, primitive, kernels } = family;
    const digest = fingerprinterOf(library)(primitive ? [primitive] : []);
    const inputs = ["array", name, [...kernels.keys()].join(), targetDigest, digest];
    const known = recall<PrintedFamily>(WHOLE_GENERATOR, inputs);
    if (known) return { value: known, diagnostics: [] };
    onProgress?.(`lowering array function ${position + 1} of ${families.length}`);
    const lowered = lowerKernels(targets.length > 0 ? [...kernels.values()] : [], plan);
    const trusted = withTrustedWasm(family, lowered.value);
    const binaries = await buildBinaries(trusted, []);
    onProgress?.(`optimizing array function ${position + 1} of ${families.length}`);
    // A kernel that no target has the primitives for is left out.
    const faults = [...lowered.diagnostics, ...binaries.diagnostics].filter(
      ({ code }) => code !== "kernel/unavailable",
    );
    if (hasErrors(faults)) return { value: [], diagnostics: faults };
    const printed = printFamily(family, trusted, binaries.value);
    if (!hasErrors(printed.diagnostics)) keep(WHOLE_GENERATOR, inputs, printed.value);
    return printed;
  };
  const outcomes = await Promise.all(families.map(compile));
  return {
    value: outcomes.flatMap(({ value }) => value).filter(({ entries }) => Object.keys(entries).length > 0),
    diagnostics: outcomes.flatMap(({ diagnostics }) => diagnostics),
  };
}

function file(path: string, template: string, data: object): TextFile {
  return { path, content: renderTemplate(`array/${template}`, { banner: banner(), ...data }) };
}

/**
 * Bundlers and browsers get the kernels in one file, from which the unused ones can be shaken. Node would take longer to
 * parse that than most programs compute, so it requires each family at its first call.
 */
function layOutKernels(families: readonly PrintedFamily[]): readonly TextFile[] {
  const print = (family: PrintedFamily): string => renderTemplate("array/family.js", family).trimEnd();
  const uses = groupBy(
    families.flatMap(({ declarations }) => declarations),
    (text) => text,
  );
  const isShared = (text: string): boolean => uses.get(text)?.length !== 1;
  const own = families.map((one) =>
    print({ ...one, declarations: one.declarations.filter((text) => !isShared(text)) }),
  );
  return [
    file("dist/array/kernels.js", "kernels.js", { shared: [...uses.keys()].filter(isShared), own }),
    file("dist/array/index.cjs", "index.cjs", { names: families.map(({ name }) => name) }),
    ...families.map((one) => file(`dist/array/${one.name}.kernels.cjs`, "kernels.cjs", { code: print(one) })),
  ];
}
