import type { ArrayFunctionDescription } from "../arrays/describe.js";
import type { Collision } from "../collisions/collision.js";
import type { LibraryHoles } from "../compile/library-code.js";
import type { Form } from "../compile/source/algorithms.js";
import { groupBy, unique } from "../model/collections.js";
import { type Definition, type Primitive, REFERENCE_TARGET } from "../model/definitions.js";
import { describeTypes, ELEMENT_TYPES, type ElementType } from "../model/element-types.js";
import type { Instance, Library } from "../model/library.js";
import { quoted } from "../model/wording.js";
import { type Provision, provisionOf } from "../render/provision.js";
import { signatureOfForm, signatureOfPrimitive, summaryOfForm } from "../render/signatures.js";
import { isCustomized } from "../verify/scope.js";
import { describeLeeway } from "../verify/tolerance.js";
import { proseOf, type Span } from "./prose.js";
import type { Sample } from "./samples.js";

/** One target's cells of a coverage grid, one for each element type. */
export interface GridRow {
  readonly target: string;
  readonly cells: readonly { readonly state: Provision | "mixed" | "none"; readonly title: string }[];
}

/** One overload, as the templates show it. */
export interface Entry {
  readonly name: string;
  readonly functor: string;
  /** The file of the page that it is on, and its place there. */
  readonly page: string;
  readonly anchor: string;
  readonly family: string;
  /** The signature, after the name. */
  readonly parameters: string;
  readonly summary: readonly Span[];
  readonly summaryText: string;
  readonly isCustom: boolean;
  readonly facts: readonly { readonly label: string; readonly value: readonly Span[] }[];
  readonly samples: readonly Sample[];
  readonly grid: readonly GridRow[];
  readonly bodies: readonly { readonly label: string; readonly code: string }[];
}

export interface Catalogue {
  readonly library: Library;
  /** Of the targets that have a column in the grids. */
  readonly code: readonly LibraryHoles[];
  readonly collisions: readonly Collision[];
}

const FORMS_PAGE = "forms.html";
export const ARRAYS_PAGE = "arrays.html";

export function isOfPrimitive({ page }: Entry): boolean {
  return page !== FORMS_PAGE && page !== ARRAYS_PAGE;
}

export function entryOfPrimitive(
  primitive: Primitive,
  instances: readonly Instance[],
  samples: readonly Sample[],
  catalogue: Catalogue,
): Entry {
  const { name, functor, family, summary, definitions, portable, bounds } = primitive;
  const isMeaning = ({ targets }: Definition): boolean => targets.includes(REFERENCE_TARGET);
  const show = (definition: Definition) => ({
    label: labelOf(definition, primitive),
    code: definition.body.text.trim(),
  });
  return {
    name,
    functor,
    page: `family-${family.name}.html`,
    anchor: `fn-${functor}`,
    family: family.name,
    parameters: signatureOfPrimitive(primitive).slice(name.length),
    summary: proseOf(summary),
    summaryText: summary.trim(),
    isCustom: isCustomized(primitive),
    facts: factsOf(primitive, catalogue).map(([label, text]) => ({ label, value: proseOf(text) })),
    samples,
    grid: catalogue.code.map((code) => rowOf(instances, catalogue.library, code)),
    bodies: [
      ...definitions.filter(isMeaning).map(show),
      ...(bounds ? [{ label: "bounds", code: bounds.text.trim() }] : []),
      ...(portable ? [{ label: "portable", code: portable.text.trim() }] : []),
      ...definitions.filter((definition) => !isMeaning(definition)).map(show),
    ],
  };
}

export function entryOfForm(form: Form, isCustom: boolean): Entry {
  const { name, exportName, node, types, algorithm } = form;
  const summary = summaryOfForm(form);
  const facts = [
    ["Types", describeTypes(types)],
    ["Source", `algorithms/${algorithm.name}`],
  ] as const;
  return {
    name,
    functor: name,
    page: FORMS_PAGE,
    anchor: `form-${exportName}`,
    family: "forms",
    parameters: signatureOfForm(form).slice(name.length),
    summary: proseOf(summary),
    summaryText: summary,
    isCustom,
    facts: facts.map(([label, text]) => ({ label, value: proseOf(text) })),
    samples: [],
    grid: [],
    bodies: [{ label: "kernel TypeScript", code: node.getText() }],
  };
}

export function entryOfArrayFunction(description: ArrayFunctionDescription): Entry {
  const { name, signature, summary, types, functors, kernels } = description;
  const facts = [
    ["Types", describeTypes(types)],
    ["Exported by", "`/array`"],
    ...(functors.length > 0 ? [["Applies", quoted(functors, "or")] as const] : []),
  ] as const;
  return {
    name,
    functor: name,
    page: ARRAYS_PAGE,
    anchor: `array-${name}`,
    family: "array functions",
    parameters: signature.slice(name.length),
    summary: proseOf(summary),
    summaryText: summary,
    isCustom: false,
    facts: facts.map(([label, text]) => ({ label, value: proseOf(text) })),
    samples: [],
    grid: [],
    bodies: kernels.map((kernel) => ({ label: `kernel · ${describeTypes(kernel.types)}`, code: kernel.code })),
  };
}

function labelOf({ targets, types, requires, overrides, laneByLane }: Definition, primitive: Primitive): string {
  return [
    targets.join(", ") + (requires ?? []).map((feature) => `+${feature}`).join(""),
    ...(types.length < primitive.types.length ? [describeTypes(types)] : []),
    ...(overrides ? ["override"] : []),
    ...(laneByLane ? ["lane by lane"] : []),
  ].join(" · ");
}

function factsOf(primitive: Primitive, { collisions }: Catalogue): (readonly [string, string])[] {
  const { name, functor, types, second, tolerance, holes, family } = primitive;
  const contests = collisions.filter(({ functors }) => functors.includes(functor));
  const outcomes = Array.from(
    groupBy(contests, ({ outcome }) => outcome),
    ([outcome, some]) => {
      const targets = unique(some.map(({ target }) => target ?? "every target"));
      return ["Shared name", `On ${targets.join(", ")}: ${outcome}`] as const;
    },
  );
  const width =
    second && second.width !== "any"
      ? `, of ${second.width === "same" ? "the same" : `${second.width} the`} width`
      : "";
  return [
    ["Types", describeTypes(types)],
    ...(second ? [["Second type", describeTypes(second.types) + width] as const] : []),
    ...(functor === name ? [] : [["Functor", `\`${functor}\``] as const]),
    ...(tolerance ? [["Floats", `may differ between targets, within ${describeLeeway(tolerance)}`] as const] : []),
    ...holes.map(({ targets, reason }) => [`Not on ${targets.join(", ")}`, reason] as const),
    ...outcomes,
    ["Source", family.file],
  ];
}

function rowOf(instances: readonly Instance[], library: Library, code: LibraryHoles): GridRow {
  const target = code.target.name;
  const cellOf = (type: ElementType): GridRow["cells"][number] => {
    const own = instances.filter((instance) => instance.type === type);
    const provisions = unique(own.map((instance) => provisionOf(library, code, instance)));
    const [first = "none", second] = provisions;
    return {
      state: second ? "mixed" : first,
      title: `${type} on ${target}: ${provisions.join(", ") || "not defined"}`,
    };
  };
  return { target, cells: ELEMENT_TYPES.map(cellOf) };
}
