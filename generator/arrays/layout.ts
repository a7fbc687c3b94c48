import { groupBy } from "../model/collections.js";
import { banner, renderTemplate, type TextFile } from "../render/files.js";
import type { CompiledFamily } from "./compile.js";
import type { KernelFamily } from "./families.js";

// `/array` has two entries with the same code. Bundlers and browsers get one file, from which unused kernels can be
// shaken. Node would take longer to parse that than most programs compute, so its entry requires each family's kernels
// at their first call.

export const BUNDLED_ENTRY = "dist/array.js";
export const NODE_ENTRY = "dist/array.node.js";

export type BuiltFamily = Pick<KernelFamily, "name" | "isElementwise"> & CompiledFamily;

/** `common` is what the module's template needs besides the kernels. */
export function layOut(families: readonly BuiltFamily[], common: object): readonly TextFile[] {
  const file = (path: string, template: string, data: object): TextFile => ({
    path,
    content: renderTemplate(`array/${template}`, { banner: banner(), ...data }),
  });
  const names = families.map(({ name }) => name);
  const loading = [
    'import $kernels from "./array/index.cjs";',
    `const { ${names.map((name) => `${name}$kernels`).join(", ")} } = $kernels;`,
  ];
  return [
    file(BUNDLED_ENTRY, "module.js", { ...common, before: [], after: inOneFile(families) }),
    file(NODE_ENTRY, "module.js", { ...common, before: loading, after: [] }),
    file("dist/array/index.cjs", "index.cjs", { names }),
    ...families.map((family) =>
      file(`dist/array/${family.name}.kernels.cjs`, "kernels.cjs", { code: printFamily(family) }),
    ),
  ];
}

/** What several families need is declared once, and the rest inside each. */
function inOneFile(families: readonly BuiltFamily[]): readonly string[] {
  const uses = groupBy(
    families.flatMap(({ declarations }) => declarations),
    (text) => text,
  );
  const isShared = (text: string): boolean => uses.get(text)?.length !== 1;
  return [
    ...[...uses.keys()].filter(isShared),
    ...families.map((one) => printFamily({ ...one, declarations: one.declarations.filter((text) => !isShared(text)) })),
  ];
}

function printFamily(family: BuiltFamily): string {
  return renderTemplate("array/family.js", family).trimEnd();
}
