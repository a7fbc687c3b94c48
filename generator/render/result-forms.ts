import { groupBy, sortBy } from "../model/collections.js";
import type { Definitions, Primitive } from "../model/definitions.js";
import { type Diagnostic, error, type Staged } from "../model/diagnostic.js";
import { parametersFor } from "../model/signature.js";
import { mentions, oneLine } from "../print/text.js";
import { apiTypeOf, declareParameter, unionOf } from "./api-types.js";

const FILE = "several-results.ts";
const IMPORTED =
  "ArrayOf ElementOf ElementType Float IMask Integer int Mask SignedInteger Simd UnsignedInteger Vec".split(" ");

type Parts = readonly [Primitive, ...Primitive[]];

/** Adds, for each primitive with several results, the form that calls its parts and gives them as a tuple. */
export function withResultForms(definitions: Definitions): Staged<Definitions> {
  const { primitives, algorithms } = definitions;
  const parts = sortBy(
    primitives.filter(({ resultOf }) => resultOf),
    ({ functor }) => functor.replace(/\d+$/, (result) => result.padStart(4, "0")),
  );
  const wholes = Array.from(groupBy(parts, wholeFunctorOf).values());
  const [first] = parts;
  // A generated package has the file already.
  if (!first || algorithms.some(({ name }) => name === FILE)) return { value: definitions, diagnostics: [] };
  const forms = wholes.flatMap(formsOf).join("\n");
  const text = [
    "// @ts-nocheck: the parts are internal, so the declared types lack them.",
    `import type { ${IMPORTED.filter((name) => mentions(forms, name)).join(", ")} } from "lanesmith/simd";`,
    'type Relatives = import("../runtime/type-facts.js").Relatives;',
    forms,
  ].join("\n");
  const locate = (offset: number) =>
    (parts.find(({ functor }) => functor === /(?<=V\.)\w+/.exec(text.slice(offset))?.[0]) ?? first).location;
  const all = sortBy([...algorithms, { name: FILE, source: { text, locate } }], ({ name }) => name);
  return { value: { ...definitions, algorithms: all }, diagnostics: sharedNames(wholes) };
}

const wholeFunctorOf = ({ functor }: Primitive): string => functor.replace(/Result\d+$/, "");

/** One for each number of arguments, since a form has no defaults. */
function formsOf(parts: Parts): string[] {
  const [primitive] = parts;
  const { resultOf, summary, types, second } = primitive;
  const results = parts.flatMap(({ returns }) => (returns ? apiTypeOf(returns, "T", "U") : []));
  const generics = second ? `, U extends ${unionOf(second.types)}` : "";
  return Array.from({ length: primitive.params.length + 1 }, (_, count) => parametersFor(primitive, count))
    .filter((params) => params !== undefined)
    .map((params) => {
      const declared = ["V: Simd<T>", ...params.map((param) => declareParameter(param, apiTypeOf(param, "T", "U")))];
      const calls = parts.map(({ functor }) => `V.${functor}(${params.map(({ name }) => name).join(", ")})`);
      return `
/**
 * ${oneLine(summary)}
 * @types ${types.join(" ")}
 * @form ${resultOf}
 */
export function ${wholeFunctorOf(primitive)}Of${params.length}<T extends ElementType${generics}>(${declared.join(", ")}): [${results.join(", ")}] {
  return [${calls.join(", ")}];
}`;
    });
}

function sharedNames(wholes: readonly Parts[]): Diagnostic[] {
  return Array.from(groupBy(wholes, ([{ resultOf }]) => resultOf))
    .filter(([, rivals]) => rivals.length > 1)
    .map(([name, rivals]) => {
      const message = `A primitive with several results cannot be overloaded, but \`${name}\` is. Rename one.`;
      return error("collision/duplicate", message, ...rivals.map(([{ location }]) => location));
    });
}
