import type { LibraryHoles } from "../compile/library-code.js";
import { groupBy, sortBy } from "../model/collections.js";
import { REFERENCE_TARGET } from "../model/definitions.js";
import { describeTypes } from "../model/element-types.js";
import type { Instance, Library } from "../model/library.js";
import { tableCell } from "../print/text.js";
import { banner, renderTemplate, type TextFile } from "./files.js";
import { countProvisions, describeInstances, PROVISIONS, provisionOf, reasonForHole } from "./provision.js";

/** Where each target's code comes from, for every functor and type, and why it has none where it has none. */
export function renderCoverage(library: Library, code: readonly LibraryHoles[]): TextFile {
  const columns = code.filter(({ target }) => target.name !== REFERENCE_TARGET);
  const byPrimitive = Array.from(groupBy(library.instances, ({ primitive }) => primitive));
  const families = sortBy(
    groupBy(byPrimitive, ([{ family }]) => family.name),
    ([name]) => name,
  );
  const data = {
    banner: banner(),
    totals: code.map((one) => ({ target: one.target.name, ...countProvisions(library, one) })),
    columns: columns.map(({ target }) => target.name),
    families: families.map(([name, primitives]) => ({
      name,
      rows: primitives.map(([{ functor, types }, instances]) => ({
        functor,
        types: describeTypes(types),
        cells: columns.map((one) => cellOf(instances, library, one)),
      })),
    })),
    holes: byPrimitive.flatMap(([, instances]) => code.flatMap((one) => holesOf(instances, one))),
  };
  return { path: "COVERAGE.md", content: renderTemplate("package/COVERAGE.md", data) };
}

function cellOf(instances: readonly Instance[], library: Library, code: LibraryHoles): string {
  const groups = groupBy(instances, (instance) => provisionOf(library, code, instance));
  return PROVISIONS.flatMap((provision) => {
    const some = groups.get(provision);
    const word = provision === "hole" ? "**hole**" : provision;
    return !some ? [] : groups.size === 1 ? word : `${word}: ${describeInstances(some, instances)}`;
  }).join("; ");
}

function holesOf(instances: readonly Instance[], code: LibraryHoles): readonly object[] {
  const missing = instances.filter((instance) => code.holes.has(instance));
  const byReason = groupBy(missing, (instance) => reasonForHole(code, instance) ?? "");
  return Array.from(byReason, ([reason, some]) => ({
    functor: some[0].primitive.functor,
    target: code.target.name,
    types: describeInstances(some, instances),
    reason: tableCell(reason),
  }));
}
