import type { Routine } from "../compile/ir/nodes.js";
import type { LibraryCode } from "../compile/library-code.js";
import { questionsOf } from "../compile/lower/library/known-values.js";
import { readAlgorithms } from "../compile/source/algorithms.js";
import { groupBy, sortBy, unique } from "../model/collections.js";
import { isVectorRole, type Parameter, type Primitive } from "../model/definitions.js";
import { ELEMENT_TYPES, type ElementType, isFloat, typesOf } from "../model/element-types.js";
import { type Instance, type Library, resolveType } from "../model/library.js";
import type { Snippet } from "../model/snippet.js";
import { asStatements, helpersFor, indent } from "../print/text.js";
import { braced } from "../print/typescript/functions.js";
import { API_TYPE_IMPORTS, apiTypeOf, declareParameter, docOf, importsFor, unionOf } from "./api-types.js";
import { banner, renderTemplate, type TextFile } from "./files.js";
import { localHelpersOf } from "./helpers.js";

/** The reference target: a table of operations for each family, which the runtime turns into namespaces. */
export function renderReference(library: Library, code: LibraryCode): readonly TextFile[] {
  const routines = Array.from(code.routines.values()).flat();
  const families = sortBy(
    groupBy(routines, ({ instance }) => instance.primitive.family.name),
    ([name]) => name,
  );
  const forms = Array.from(readAlgorithms(library.algorithms).forms.values()).flat();
  const index = {
    banner: banner(code.target.file),
    bits: code.target.bits,
    families: families.map(([name]) => ({ name, identifier: `${name.replaceAll("-", "$")}Operations` })),
    formFiles: Array.from(
      groupBy(forms, ({ algorithm }) => algorithm.name),
      ([name, own]) => ({
        file: name.replace(/\.ts$/, ".js"),
        names: own.map((form) => form.exportName).join(", "),
      }),
    ),
    forms: forms.map((form) => ({ ...form, types: printList(form.types) })),
  };
  return [
    { path: "src/reference.ts", content: renderTemplate("typescript/reference.ts", index) },
    ...families.map(([name, own]) => ({ path: `src/reference/${name}.ts`, content: renderFamily(own, library, code) })),
  ];
}

function renderFamily(routines: readonly Routine[], library: Library, { target }: LibraryCode): string {
  const byPrimitive = groupBy(routines, ({ instance }) => instance.primitive);
  const operations = Array.from(byPrimitive).flatMap(([primitive, own]) => operationsOf(primitive, own, library));
  const code = operations.flatMap(({ fields }) => fields).join("\n");
  const helpers = helpersFor(
    target,
    routines.flatMap(({ native }) => native?.text ?? []),
  );
  const mentioned = `Operation ${code} ${helpers.join(" ")}`;
  return renderTemplate("typescript/reference-family.ts", {
    banner: banner(
      unique(Array.from(byPrimitive.keys(), ({ family }) => family.file))
        .sort()
        .join(", "),
    ),
    imports: [
      ...importsFor(mentioned, { bounds: ["checkRange"], lanes: ["toLane"] }, "../runtime", "import"),
      ...importsFor(
        mentioned,
        { ...API_TYPE_IMPORTS, lanes: ["Lane", "Memory"], operations: ["Operation"] },
        "../runtime",
      ),
      ...importsFor(mentioned, { "simd-types": ["Namespaces", "Simd"] }, ".."),
    ],
    helpers,
    operations,
  });
}

/** One entry serves all the types for which the code comes out the same. */
function operationsOf(
  primitive: Primitive,
  routines: readonly Routine[],
  library: Library,
): { doc: string; fields: string[] }[] {
  const printed = routines.map((routine) => ({ instance: routine.instance, meaning: printMeaning(routine) }));
  const sameCode = groupBy(printed, ({ instance, meaning }) => `${instance.type} ${meaning}`);
  const perType = Array.from(sameCode.values(), (group) => {
    const [{ instance, meaning }] = group;
    const reaches = (name: string): boolean => library.names.get(instance.type)?.get(name)?.includes(instance) ?? false;
    const names = unique([...[primitive.alias ?? [], primitive.name].flat().filter(reaches), primitive.functor]);
    return {
      type: instance.type,
      names,
      to: group.flatMap((one) => one.instance.to ?? []),
      meaning,
    };
  });
  return Array.from(groupBy(perType, ({ names, to, meaning }) => `${names} ${to} ${meaning}`).values(), (group) => {
    const [{ names, to, meaning }] = group;
    const types = typesOf(group.map(({ type }) => type));
    const verbatim = (body: Snippet): string => printVerbatim(primitive, body, types, to);
    const { params, returns, bounds, portable } = primitive;
    const fields = [
      `names: ${printList(names)}`,
      ...(names.includes(primitive.name) ? [] : [`lostName: "${primitive.name}"`]),
      `types: ${printList(types)}`,
      ...(to.length > 0 ? [`to: ${printList(to)}`] : []),
      `params: [${params.map(printSlot).join(", ")}]`,
      ...(returns ? [`returns: ${printSlot(returns)}`] : []),
      ...(bounds ? [`bounds: ${verbatim(bounds)}`] : []),
      meaning ?? `portable: ${portable && verbatim(portable)}`,
    ];
    return { doc: docOf(primitive), fields: fields.map((field) => indent(indent(field))) };
  });
}

const printList = (words: readonly string[]): string => `[${words.map((word) => `"${word}"`).join(", ")}]`;

function printSlot({
  name,
  role,
  of,
  variadic,
  default: value,
  below,
  halves,
}: Pick<Parameter, "role" | "of"> & Partial<Parameter>): string {
  const extras = Object.entries({
    of: of === "own" ? undefined : of,
    variadic: variadic || undefined,
    default: value,
    below,
    halves,
    name: below === undefined ? undefined : name,
  })
    .filter(([, extra]) => extra !== undefined)
    .map(([key, extra]) => `${key}: ${JSON.stringify(extra)}`);
  return extras.length === 0 ? `"${role}"` : `{ role: "${role}", ${extras.join(", ")} }`;
}

function printMeaning({ instance, native }: Routine): string | undefined {
  if (!native) return undefined;
  const { perLane } = native.definition;
  const { params, returns } = instance.primitive;
  const declared = params.map((param) => declareParameter(param, laneTypeOf(instance, param, perLane)));
  const body = asStatements(native.text, returns !== undefined);
  const head = ["V: TypeFacts<ElementType>", ...declared].join(", ");
  return `${perLane ? "lane" : "body"}(${head}) ${braced(body)}`;
}

/** Inside a reference, every integer is a `bigint`, so that its arithmetic is exact and wraps only at the end. */
export function laneTypeOf(instance: Instance, { role, of }: Parameter, perLane: boolean): string {
  if (role === "type") return "TypeFacts<ElementType>";
  if (role === "boolean") return "boolean";
  if (!isVectorRole(role) && role !== "element" && role !== "array") return "number";
  const lane =
    role === "mask" || role === "imask" ? "boolean" : isFloat(resolveType(instance, of)) ? "number" : "bigint";
  if (role === "array") return `Memory<${lane}>`;
  return role === "element" || perLane ? lane : `ReadonlyArray<${lane}>`;
}

/** Kernel TypeScript runs as it was written, so the reference does not depend on the compiler. */
function printVerbatim(
  primitive: Primitive,
  body: Snippet,
  types: readonly ElementType[],
  to: readonly ElementType[],
): string {
  const { params, family } = primitive;
  // Uncompiled, nothing is known of a value beforehand.
  const answers = (body === primitive.portable ? questionsOf(primitive) : []).map(
    ({ name }) => `const ${name} = (_value: unknown) => ${name === "isConstant" ? "false" : "Infinity"};`,
  );
  const all = family.helpers && localHelpersOf(family.helpers);
  const helpers = body.text.match(/\w+/g)?.some((word) => all?.names.has(word)) ? all : undefined;
  // A parameter hides a helper of its name from the body, and not from the other helpers.
  const hiding = params.filter(({ name }) => helpers?.names.has(name));
  const own = [
    ...hiding.map(({ name }) => `let ${name} = ${name}$;`),
    answers.length > 0 ? `${answers.join("\n")}\n${braced(body.text.trim())}` : body.text.trim(),
  ].join("\n");
  const text = helpers ? `${helpers.text}\n${braced(own)}` : own;
  const words = new Set(text.match(/\w+/g));
  const namespaces = ELEMENT_TYPES.filter((type) => words.has(type));
  const declared = params.map((param) => {
    const name = hiding.includes(param) ? `${param.name}$` : param.name;
    return declareParameter({ ...param, name }, apiTypeOf(param, unionOf(types), unionOf(to)));
  });
  const head = [
    `${namespaces.length > 0 ? `{ ${namespaces.join(", ")} }` : "_"}: Namespaces`,
    `V: Simd<${unionOf(types)}>`,
    ...declared,
  ];
  return `(${head.join(", ")}) => ${braced(text)}`;
}
