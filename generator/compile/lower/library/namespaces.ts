import type { ts } from "ts-morph";
import { lanesAtWidth } from "../../../../runtime/widths.js";
import { ELEMENT_TYPES, type ElementType, RELATIONS, relativeOf, typeFacts } from "../../../model/element-types.js";
import { didYouMean, listOf } from "../../../model/wording.js";
import { literal } from "../../ir/build.js";
import { toInt } from "../../ir/numbers.js";
import { type Form, readAlgorithms } from "../../source/algorithms.js";
import { refusal } from "../../source/syntax.js";
import type { Lowering } from "../core/lowering.js";
import { type CallSite, expectNumber, type Value, VOID } from "../core/values.js";
import { emitCheck, lowerIndex } from "../data/arrays.js";
import { inlineClosure } from "../syntax/calls.js";
import { blamingForm } from "./blame.js";
import { warnOfFeedback } from "./feedback.js";
import { callAtWidth, fixedWidthIn } from "./fixed-calls.js";
import { fixedNamespace, withLanes } from "./fixed-values.js";
import { builtinFunction, expectArguments } from "./globals.js";
import { withHalfBits } from "./half-arrays.js";
import { callPrimitive } from "./primitives.js";

const CHECK_RANGE = builtinFunction("checkRange", (site) => {
  const { lowering, node } = site;
  const [array, start, count] = expectArguments("checkRange", 3, site);
  if (array?.value.kind !== "array" || !start || !count) {
    throw refusal(node, "call", "`checkRange` takes a typed array, a start and a count.");
  }
  const size = lowering.builder.fixExpression(toInt(expectNumber(count, "A count")), "count");
  emitCheck(array.value, lowerIndex(start, lowering), size, lowering);
  return VOID;
});

/** What it makes is compiled where a kernel file exports it. */
function formulaMaker(name: string): Value {
  const call = ({ node }: CallSite): never => {
    throw refusal(node, "call", "A kernel cannot call an array function. Call the function that it was made from.");
  };
  return builtinFunction(name, ({ node, args }) => ({ kind: "builtin", name, call, formula: { node, args } }));
}

/** The values that the library's `/simd` entry offers to kernels. */
export const SIMD_EXPORTS: ReadonlyMap<string, Value> = new Map<string, Value>([
  ...ELEMENT_TYPES.map((element) => [element, { kind: "namespace", element }] as const),
  ["checkRange", CHECK_RANGE],
  ["elementwise", formulaMaker("elementwise")],
  ["reduction", formulaMaker("reduction")],
]);

/** `f32.lanes`, `V.Signed`, `f32.add` or `f32.map`. With `bits`, for vectors of that fixed width. */
export function memberOfNamespace(
  element: ElementType,
  node: ts.MemberName,
  lowering: Lowering,
  bits = fixedWidthIn(lowering),
): Value {
  const namespaceOf = (type: ElementType): Value =>
    bits ? fixedNamespace(type, bits) : { kind: "namespace", element: type };
  const { library } = lowering.environment;
  const name = node.text;
  const label = `${element}.${name}`;
  const mayUseInternals = lowering.isInLibrary || lowering.environment.purpose !== "kernel";
  const { isUsersChoice } = lowering;
  const named = library.names.get(element)?.get(name);
  const overloads = mayUseInternals ? named : named?.filter(({ primitive }) => !primitive.internal);
  if (overloads?.length && bits)
    return builtinFunction(label, (site) => callAtWidth(bits, label, overloads, withHalfBits(overloads, site)));
  if (overloads?.length)
    return builtinFunction(label, (site) =>
      callPrimitive(label, overloads, withHalfBits(overloads, site), isUsersChoice),
    );
  if (name === "withLanes") return builtinFunction(label, (site) => withLanes(element, site));

  const facts = typeFacts(element, bits ? lanesAtWidth(bits, element) : lowering.environment.lanesOf(element));
  if (Object.hasOwn(facts, name)) return valueOfFact(Reflect.get(facts, name));
  const relation = RELATIONS.find((candidate) => candidate === name);
  const relative = relation && relativeOf(element, relation);
  if (relative) return namespaceOf(relative);

  const { forms } = readAlgorithms(library.algorithms);
  const ownForms = forms.get(name)?.filter((form) => form.types.includes(element));
  if (bits && ownForms?.some(({ algorithm }) => algorithm.source.text.includes("@vectorize"))) {
    throw refusal(
      node,
      "unsupported",
      `A namespace from \`withLanes\` has no \`${name}\`. Use \`${label}\`, \`map\` or \`fold\`.`,
    );
  }
  if (ownForms?.length)
    return builtinFunction(label, (site) => callForm(element, namespaceOf(element), ownForms, site));

  const elsewhere = ELEMENT_TYPES.filter(
    (type) =>
      type !== element &&
      (library.names.get(type)?.has(name) || forms.get(name)?.some((form) => form.types.includes(type))),
  );
  const known = [...(library.names.get(element)?.keys() ?? []), ...forms.keys(), ...Object.keys(facts)];
  const hint =
    elsewhere.length > 0
      ? ` It exists for ${listOf(elsewhere)}.`
      : didYouMean(
          name,
          known.filter((other) => other !== name),
        );
  throw refusal(node, "unknown-primitive", `There is no \`${label}\`.${hint}`);
}

function valueOfFact(fact: unknown): Value {
  if (Array.isArray(fact)) return { kind: "tuple", items: fact.map(valueOfFact) };
  if (typeof fact === "number" || typeof fact === "bigint" || typeof fact === "boolean") return literal(fact);
  return { kind: "string", text: String(fact) };
}

function callForm(element: ElementType, value: Value, forms: readonly Form[], site: CallSite): Value {
  const { args, node, lowering } = site;
  const form = forms.find(({ arity }) => arity === args.length);
  if (!form) {
    const counts = listOf(
      forms.map(({ arity }) => String(arity)),
      "or",
    );
    throw refusal(node, "call", `\`${element}.${forms[0]?.name}\` takes ${counts} arguments, not ${args.length}.`);
  }
  warnOfFeedback(`${element}.${form.name}`, form, site);
  const scope = lowering.environment.scopeOf(form.module);
  return blamingForm(form, element, site, () =>
    inlineClosure({ kind: "closure", node: form.node, scope }, { ...site, args: [{ value, node }, ...args] }),
  );
}
