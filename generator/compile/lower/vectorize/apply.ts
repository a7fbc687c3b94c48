import { ts } from "ts-morph";
import { present } from "../../../model/collections.js";
import { bitsOf, isFloat } from "../../../model/element-types.js";
import { literal, numberOf } from "../../ir/build.js";
import type { Expression, Statement, Variable } from "../../ir/nodes.js";
import { moveToRegisters } from "../../optimize/registers.js";
import { tidy } from "../../optimize/tidy.js";
import { refusal, tagOf } from "../../source/syntax.js";
import {
  type Argument,
  type CallSite,
  expectNumber,
  type FunctionNode,
  isExpression,
  type Value,
} from "../core/values.js";
import { callValue } from "../syntax/calls.js";
import { needsLanes } from "./cost.js";
import { Divergence } from "./divergence.js";
import { floatsOf } from "./floats.js";
import { Lanes } from "./lanes.js";
import { NoVectorForm } from "./packs.js";
import { Primitives } from "./primitives.js";
import { MaskedFlow } from "./statements.js";

/*
 * A library function with the tag `@vectorize` takes `(V, count, vectors, f)`, and calls `f` on the numbers in each of
 * the first `count` lanes. The compiler lowers `f` once, as scalar code, and translates that to vector code. Where that
 * cannot be done, the function's own body is compiled instead.
 *
 * One with the tag `@measure` takes `(arity, f)`, and gives whether `f` is cheap.
 */

/** What a call gives, if the function has one of the tags and the compiler can do better than its body. */
export function callTagged(callee: FunctionNode, site: CallSite): Value | undefined {
  if (!ts.isFunctionDeclaration(callee)) return undefined;
  if (tagOf(callee, "vectorize") !== undefined) return tryVectorize(site);
  return tagOf(callee, "measure") === undefined ? undefined : measure(site);
}

function measure(site: CallSite): Value {
  const [arity, f] = site.args;
  const length = arity && numberOf(expectNumber(arity, "An arity"));
  if (length === undefined || !f)
    throw refusal(site.node, "form", "A function with the tag `@measure` takes `(arity, f)`.");
  const params = Array.from({ length }, () => site.lowering.builder.variable("x", "f64", false));
  const body = lowerAsScalar(f, params, site);
  return literal(!needsLanes(body, new Divergence(body, params)));
}

/** The function's statements, which end with a `return` unless it always throws. */
function lowerAsScalar(f: Argument, params: readonly Variable[], site: CallSite): readonly Statement[] {
  const {
    node,
    lowering: { builder },
  } = site;
  const { statements } = builder.capture(() => {
    const value = callValue(f, { ...site, args: params.map((value) => ({ value, node })) });
    if (builder.reachable)
      builder.emit({ kind: "return", value: expectNumber({ value, node }, "The function's result") });
  });
  return moveToRegisters(tidy(statements), (hint) => builder.uniqueName(hint));
}

function tryVectorize(site: CallSite): Value | undefined {
  const { builder } = site.lowering;
  try {
    const code = builder.capture(() => vectorize(site));
    builder.splice(code);
    return code.value;
  } catch (thrown) {
    if (!(thrown instanceof NoVectorForm)) throw thrown;
    site.lowering.warn("not-vectorized", `This function runs one element at a time, because it ${thrown.message}.`);
    return undefined;
  }
}

function vectorize(site: CallSite): Expression {
  const { node, lowering } = site;
  const { builder, environment } = lowering;
  const [V, count, inputs, f] = site.args;
  const element = V?.value.kind === "namespace" ? V.value.element : undefined;
  if (!element || !isFloat(element) || !count || inputs?.value.kind !== "tuple" || !f) {
    throw refusal(node, "form", "A function with the tag `@vectorize` takes `(V, count, vectors, f)`.");
  }
  const vectors = new Map<Variable, Expression>(
    inputs.value.items.filter(isExpression).map((vector) => [builder.variable("x", "f64", false), vector]),
  );
  const body = lowerAsScalar(f, [...vectors.keys()], site);
  const last = body.at(-1);
  if (last?.kind !== "return" || !last.value) throw new NoVectorForm("never returns");

  const primitives = new Primitives(lowering, node, environment.purpose === "kernel");
  const layout = {
    count: environment.lanesOf(element),
    leastBits: bitsOf(element),
    precision: element,
    loop: undefined,
  };
  const lanes = new Lanes(builder, environment, primitives, new Divergence(body, vectors.keys()), layout);
  for (const [variable, vector] of vectors) lanes.packs.set(variable, [vector]);
  const size = expectNumber(count, "A count");
  const active = numberOf(size) === layout.count ? undefined : [primitives.call(element, "firstN", size)];
  new MaskedFlow(lanes).list(body.slice(0, -1), active);
  return present(floatsOf(last.value, element, active, lanes)[0], "a vector");
}
