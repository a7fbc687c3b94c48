import { ts } from "ts-morph";
import { Fault } from "../../../model/diagnostic.js";
import { type ElementType, holdsBigInt } from "../../../model/element-types.js";
import { listOf } from "../../../model/wording.js";
import type { ArrayRef } from "../../ir/nodes.js";
import type { Type } from "../../ir/types.js";
import type { Form } from "../../source/algorithms.js";
import { locate, refusal } from "../../source/syntax.js";
import { Unavailable } from "../core/lowering.js";
import { type Argument, type CallSite, describeKind, describeValue, kindOfValue, type Value } from "../core/values.js";
import { callValue } from "../syntax/calls.js";

// Wrong arguments to a loop form or a method are noticed deep inside it, by code that the author never saw. These say
// what is wrong with the call instead.

/** Runs a call of library code, and has `explain` replace a fault that was found inside that code. */
function blamingCall(site: CallSite, call: () => Value, explain: (fault: Fault) => Fault | undefined): Value {
  try {
    return call();
  } catch (thrown) {
    if (!(thrown instanceof Fault) || site.lowering.isInLibrary) throw thrown;
    const [[first, inner], place] = [thrown.diagnostic.locations, locate(site.node)];
    const isInside = inner && first?.file === place.file && first.line === place.line && first.column === place.column;
    throw (isInside && explain(thrown)) || thrown;
  }
}

export function blamingMethod(name: string, array: ArrayRef, site: CallSite, call: () => Value): Value {
  return blamingCall(site, call, ({ diagnostic }) => {
    if (diagnostic.code !== "kernel/type") return undefined;
    const given = listOf(site.args.map(({ value }) => `a ${describeValue(value)}`)) || "nothing";
    const element = holdsBigInt(array.element) ? "bigint" : "number";
    const advice =
      name === "reduce"
        ? "Give it a function that returns the type that the total starts with."
        : `Its elements are of type \`${element}\`.`;
    return refusal(site.node, "type", `\`${name}\` of a ${describeValue(array)} cannot take ${given}. ${advice}`);
  });
}

export function blamingForm(form: Form, element: ElementType, site: CallSite, call: () => Value): Value {
  const label = `\`${element}.${form.name}\``;
  return blamingCall(site, call, (fault) => {
    const { diagnostic } = fault;
    if (fault instanceof Unavailable)
      return new Unavailable({
        ...diagnostic,
        message: `${label} needs a primitive that is missing. ${diagnostic.message}`,
      });
    for (const [position, argument] of site.args.entries()) {
      const problem = problemWith(argument, form.node.parameters[position + 1]?.type, element, site);
      if (problem) return refusal(argument.node, "call", `Argument ${position + 1} of ${label} ${problem}`);
    }
    return undefined;
  });
}

function typeOf(annotation: ts.TypeNode | undefined, element: ElementType): Type | undefined {
  const types: Readonly<Record<string, Type>> = {
    number: "f64",
    int: "i32",
    "Vec<T>": `register<${element}>`,
    "Mask<T>": `mask<${element}>`,
  };
  return types[annotation?.getText() ?? ""];
}

const someValue = (type: Type): Value => ({ kind: "variable", name: "x", type, mutable: false });

function problemWith(
  argument: Argument,
  annotation: ts.TypeNode | undefined,
  element: ElementType,
  site: CallSite,
): string | undefined {
  const mismatch = (verb: string, value: Value, expected: ts.TypeNode | undefined): string | undefined => {
    const type = typeOf(expected, element);
    const kind = expected?.getText() === "ArrayOf<T>" ? `array<${element}>` : type && kindOfValue(someValue(type));
    if (!kind || kind === kindOfValue(value)) return undefined;
    const isScalar = kindOfValue(value) === (holdsBigInt(element) ? "bigint" : "number");
    const advice = isScalar && kind.startsWith("register") ? ` Write \`${element}.splat(…)\` around it.` : "";
    return `must ${verb} a \`${describeKind(kind)}\`, not a ${describeValue(value)}.${advice}`;
  };
  const { value, node } = argument;
  if (!annotation || !ts.isFunctionTypeNode(annotation)) return mismatch("be", value, annotation);
  if (value.kind !== "closure" && value.kind !== "builtin") return `must be a function, not a ${describeValue(value)}.`;
  const types = annotation.parameters.map(({ type }) => typeOf(type, element));
  if (!types.every((type) => type !== undefined)) return undefined;
  const args = types.map((type) => ({ value: someValue(type), node }));
  const result = site.lowering.builder.capture(() => callValue(argument, { ...site, args }));
  return result.continues ? mismatch("return", result.value, annotation.type) : undefined;
}
