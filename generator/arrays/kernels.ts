import { type Kernel, kernelsOf } from "../compile/kernels.js";
import { algorithmNamed } from "../compile/source/algorithms.js";
import { readModule, SIMD_MODULE } from "../compile/source/modules.js";
import { Fault } from "../model/diagnostic.js";
import { ELEMENT_TYPES } from "../model/element-types.js";
import type { Library } from "../model/library.js";
import { fileSnippet } from "../model/snippet.js";
import type { KernelFamily, Lengths } from "./families.js";
import { planArrays } from "./plan.js";

/** A family as a kernel file. */
export function sourceOf({ imports, members }: KernelFamily): string {
  return [
    `import { ${ELEMENT_TYPES.join(", ")} } from "lanesmith/simd";`,
    ...Object.entries(imports).map(([file, names]) => `import { ${names.join(", ")} } from "${file}";`),
    ...members.map(({ source }) => source),
  ].join("\n");
}

/** A family's kernels, in the order of its members. */
export function kernelsOfFamily(family: KernelFamily, library: Library): readonly Kernel[] {
  const module = readModule(
    fileSnippet(`array/${family.name}.ts`, sourceOf(family)),
    true,
    ({ text }) => algorithmNamed(text, library.algorithms) ?? SIMD_MODULE,
  );
  const { value, diagnostics } = kernelsOf(module);
  if (diagnostics[0]) throw new Fault(diagnostics[0]);
  return value;
}

/** Every kernel of a library's `/array`, ready to be lowered, under the names that its runtime knows them by. */
export function arrayKernelsOf(library: Library, lengths: Lengths): readonly Kernel[] {
  return planArrays(library, lengths).families.flatMap((family) => kernelsOfFamily(family, library));
}
