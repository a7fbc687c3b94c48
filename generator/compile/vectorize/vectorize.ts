import { ts } from "#typescript";
import { laneCount } from "../../model/definitions.js";
import { readAlgorithms } from "../algorithms.js";
import { numberOf } from "../ir/build.js";
import type { Expression, Variable } from "../ir/nodes.js";
import { callValue } from "../lower/calls.js";
import { type CallSite, expectNumber, type FunctionNode, isExpression, type Value } from "../lower/values.js";
import type { KernelModule } from "../modules.js";
import { tidy } from "../optimize/tidy.js";
import { refusal, tagOf } from "../syntax.js";
import { Divergence } from "./divergence.js";
import { vectorOf } from "./expressions.js";
import { type Lanes, NoVectorForm } from "./lanes.js";
import { MaskedFlow } from "./statements.js";

/*
 * A library function with the tag `@vectorize FILE` takes `(V, count, vectors, f)`, and calls `f` on the numbers in each
 * of the first `count` lanes. The compiler lowers `f` once, as scalar code, and translates that to vector code, with
 * the operations that FILE exports. Where that cannot be done, the function's own body is compiled instead.
 */

/** The call as vector code, if the function has the tag and its callback has a vector form. */
export function tryVectorize(callee: FunctionNode, site: CallSite): Value | undefined {
  const file = ts.isFunctionDeclaration(callee) ? tagOf(callee, "vectorize") : undefined;
  if (file === undefined) return undefined;
  const { builder, environment } = site.lowering;
  const { modules } = readAlgorithms(environment.library.algorithms);
  const operators = Array.from(modules).find(([{ name }]) => name === file)?.[1];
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
  const scalar = builder.capture(() => {
    const value = callValue(f, { ...site, args: Array.from(vectors.keys(), (value) => ({ value, node })) });
    if (builder.reachable)
      builder.emit({ kind: "return", value: expectNumber({ value, node }, "The function's result") });
  });
  const body = tidy(scalar.statements);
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
  const isWhole = numberOf(size) === laneCount(environment.target, element);
  const active = isWhole ? undefined : builder.fixExpression(lanes.operate("firstLanes", size), "active");
  new MaskedFlow(lanes).list(body.slice(0, -1), active);
  return vectorOf(last.value, active, lanes);
}
