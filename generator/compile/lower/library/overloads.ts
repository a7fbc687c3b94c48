import type { ts } from "ts-morph";
import { unique } from "../../../model/collections.js";
import { Fault } from "../../../model/diagnostic.js";
import { ELEMENT_TYPES } from "../../../model/element-types.js";
import type { Instance, Library } from "../../../model/library.js";
import { accepts, type Kind, kindOf, parametersFor } from "../../../model/signature.js";
import { counted, quoted } from "../../../model/wording.js";
import { refusal } from "../../source/syntax.js";
import { type Argument, describeKind, kindOfValue, type Value } from "../core/values.js";
import { asFixedVector } from "./fixed-values.js";

/** The overload that takes the arguments. The collision analysis has left at most one. */
export function resolveOverload(
  label: string,
  overloads: readonly Instance[],
  args: readonly Argument[],
  call: ts.Node,
  { instances }: Library,
): Instance {
  const kinds = args.map(({ value }) => kindOfArgument(value));
  const found = overloads.find((overload) => accepts(overload, kinds));
  if (found) return found;
  const loser = instances.find((one) => `${one.type}.${one.primitive.name}` === label && accepts(one, kinds));
  const fault = mismatch(label, overloads, args, kinds, call);
  if (!loser || loser.primitive.internal) throw fault;
  const advice = ` The overload that takes these lost the name in a collision, and is reachable only as \`${loser.type}.${loser.primitive.functor}\`.`;
  throw new Fault({ ...fault.diagnostic, message: fault.message + advice });
}

/** Variadic arguments that are passed on together count as one of their kind. */
function kindOfArgument(value: Value): Kind {
  const isRest = value.kind === "array" && value.isRest;
  return kindOfValue(isRest ? { kind: "variable", name: value.name, type: value.item, mutable: false } : value);
}

/** Blames the first argument that the nearest overloads do not take. */
function mismatch(
  label: string,
  overloads: readonly Instance[],
  args: readonly Argument[],
  kinds: readonly Kind[],
  call: ts.Node,
): Fault {
  const candidates = overloads.flatMap((instance) => {
    const expected = parametersFor(instance.primitive, kinds.length)?.map((param) => kindOf(instance, param));
    const wrong = expected?.flatMap((kind, position) => (kind === kinds[position] ? [] : [position]));
    return expected && wrong ? [{ expected, wrong }] : [];
  });
  const fewest = Math.min(...candidates.map(({ wrong }) => wrong.length));
  const nearest = candidates.filter(({ wrong }) => wrong.length === fewest);
  const position = Math.max(...nearest.map(({ wrong }) => wrong[0] ?? 0));
  const culprit = args[position];
  if (!culprit) {
    const signatures = unique(
      overloads.map(({ primitive }) => `(${primitive.params.map(({ name }) => name).join(", ")})`),
    );
    return refusal(
      call,
      "call",
      `\`${label}\` does not take ${counted(args.length, "argument")}. It takes ${quoted(signatures, "or")}.`,
    );
  }
  if (asFixedVector(culprit.value)) {
    const problem = `This vector has a fixed size, and \`${label}\` is for the target's own. Call it as a method, or on the namespace from \`withLanes\`.`;
    return refusal(culprit.node, "type", problem);
  }
  const wanted = nearest.filter(({ wrong }) => wrong[0] === position).map(({ expected }) => expected[position] ?? "");
  const message = `Argument ${position + 1} of \`${label}\` must be a ${quoted(
    unique(wanted.map(describeKind)).sort((a, b) => a.length - b.length),
    "or",
  )}, not a \`${describeKind(kinds[position] ?? "")}\`.`;
  return refusal(culprit.node, "call", message + adviceOnScalar(kinds[position], wanted));
}

function adviceOnScalar(given: Kind | undefined, wanted: readonly Kind[]): string {
  const element = ELEMENT_TYPES.find((type) => wanted.includes(`register<${type}>`));
  return element && (given === "number" || given === "bigint") ? ` Write \`${element}.splat(…)\` around it.` : "";
}
