import { ts } from "ts-morph";
import { literal, numberOf } from "../../ir/build.js";
import type { Expression, Statement, Variable } from "../../ir/nodes.js";
import { moveToRegisters } from "../../optimize/registers.js";
import { tidy } from "../../optimize/tidy.js";
import { algorithmNamed } from "../../source/algorithms.js";
import type { KernelModule } from "../../source/modules.js";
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
import { Divergence } from "./divergence.js";
import { vectorOf } from "./expressions.js";
import { type Lanes, NoVectorForm, needsLanes } from "./lanes.js";
import { MaskedFlow } from "./statements.js";

/*
 * A library function with the tag `@vectorize FILE` takes `(V, count, vectors, f)`, and calls `f` on the numbers in each
 * of the first `count` lanes. The compiler lowers `f` once, as scalar code, and translates that to vector code, with
 * the operations that FILE exports. Where that cannot be done, the function's own body is compiled instead.
 *
 * One with the tag `@measure` takes `(arity, f)`, and gives whether `f` is cheap.
 */

/** What a call gives, if the function has one of the tags and the compiler can do better than its body. */
export function callTagged(callee: FunctionNode, site: CallSite): Value | undefined {
  if (!ts.isFunctionDeclaration(callee)) return undefined;
  const file = tagOf(callee, "vectorize");
  if (file !== undefined) return tryVectorize(file, callee, site);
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

function tryVectorize(file: string, callee: FunctionNode, site: CallSite): Value | undefined {
  const { builder, environment } = site.lowering;
  const operators = algorithmNamed(file, environment.library.algorithms);
  if (!operators) throw refusal(callee, "form", `There is no algorithm file \`${file}\` to vectorize with.`);
  try {
    const code = builder.capture(() => vectorize(operators, site));
    builder.splice(code);
    return code.value;
  } catch (thrown) {
    if (!(thrown instanceof NoVectorForm)) throw thrown;
    site.lowering.warn("not-vectorized", `This function runs one element at a time, because ${thrown.message}.`);
    return undefined;
  }
}

function vectorize(operators: KernelModule, site: CallSite): Expression {
  const { node, lowering } = site;
  const { builder, environment } = lowering;
  const [V, count, inputs, f] = site.args;
  if (V?.value.kind !== "namespace" || !count || inputs?.value.kind !== "tuple" || !f) {
    throw refusal(node, "form", "A function with the tag `@vectorize` takes `(V, count, vectors, f)`.");
  }
  const { element } = V.value;
  lowering.operators.add(operators);
  const vectors = new Map<Variable, Expression>(
    inputs.value.items.filter(isExpression).map((vector) => [builder.variable("x", "f64", false), vector]),
  );
  const body = lowerAsScalar(f, [...vectors.keys()], site);
  const last = body.at(-1);
  if (last?.kind !== "return" || !last.value) throw new NoVectorForm("it never returns");

  const lanes: Lanes = {
    element,
    builder,
    vectors,
    divergence: new Divergence(body, vectors.keys()),
    operate(name, ...operands) {
      const operator = operators.exports.has(name) ? environment.scopeOf(operators).lookUp(name, node) : undefined;
      const args = [V, ...operands.map((value) => ({ value, node }))];
      const result = operator?.kind === "closure" && callValue({ value: operator, node }, { ...site, args });
      if (result && isExpression(result)) return result;
      throw new NoVectorForm(`\`Math.${name}\` has no vector form for ${element}`);
    },
  };
  const size = expectNumber(count, "A count");
  const isWhole = numberOf(size) === environment.lanesOf(element);
  const active = isWhole ? undefined : builder.fixExpression(lanes.operate("firstLanes", size), "active");
  new MaskedFlow(lanes).list(body.slice(0, -1), active);
  return vectorOf(last.value, active, lanes);
}
