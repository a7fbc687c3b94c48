import { ts } from "ts-morph";
import { present } from "../../../model/collections.js";
import type { ArrayRef } from "../../ir/nodes.js";
import { Machine, NotKnown, TooManySteps } from "../../ir/run.js";
import { type KernelModule, namesBoundBy } from "../../source/modules.js";
import { isConstant, refusal } from "../../source/syntax.js";
import { type Environment, settleFunction } from "../core/lowering.js";
import type { Binding, Scope } from "../core/scope.js";
import { isExpression, type Value } from "../core/values.js";
import { objectOf } from "../data/objects.js";
import { hoist } from "../data/variables.js";
import { lowerArgument } from "./expressions.js";
import { bind } from "./patterns.js";
import { lowerStatement } from "./statements.js";

// What a module does when it is imported is done while compiling. The arrays that it leaves become constant tables.

/** Runs a module constant's initializer, and defines the names that it declares. */
export function evaluateConstant(
  name: string,
  node: ts.VariableDeclaration,
  outer: Scope,
  environment: Environment,
): Binding | undefined {
  const { initializer } = node;
  if (!initializer) throw refusal(node, "not-constant", `\`${name}\` has no value here. Give it one.`);
  const { value: scope, statements } = settleFunction(environment, name, (lowering) => {
    const scope = outer.forBlock();
    const activation = { callee: node, site: node, isLibrary: outer.module?.isLibrary ?? true };
    lowering.inside(activation, () => bind(node, lowerArgument(initializer, scope, lowering), scope, lowering));
    return scope;
  });
  const outcome = { machine: new Machine(), environment, hasRun: statements.length > 0 };
  knownAtCompileTime(initializer, constantAdvice(name), () => outcome.machine.run(statements));
  defineConstants(node, scope, outer, outcome);
  return outer.own(name);
}

/** Runs a module's statements, and defines the constants that are declared among them. */
export function runSetup({ setup, file, isLibrary }: KernelModule, outer: Scope, environment: Environment): void {
  const { scope, steps } = settleFunction(environment, "module", (lowering) => {
    const { builder } = lowering;
    const scope = outer.forBlock();
    hoist(setup, scope);
    const steps = lowering.inside({ callee: file, site: file, isLibrary }, () =>
      setup.map((node) => {
        const step = builder.capture(() => builder.reachable && lowerStatement(node, scope, lowering));
        builder.splice(step);
        return { node, statements: step.statements };
      }),
    );
    return { scope, steps };
  }).value;
  const outcome = { machine: new Machine(), environment, hasRun: true };
  const advice =
    "A statement outside a kernel runs while compiling, and this one cannot. Fill the table in an ordinary module, and pass it in.";
  for (const { node, statements } of steps) knownAtCompileTime(node, advice, () => outcome.machine.run(statements));
  const declarations = setup.filter(ts.isVariableStatement).flatMap((node) => node.declarationList.declarations);
  for (const declaration of declarations.filter(isConstant)) defineConstants(declaration, scope, outer, outcome);
  // The functions that were made here go on to see the constants.
  scope.forget();
}

interface Outcome {
  readonly machine: Machine;
  readonly environment: Environment;
  /** Whether there were statements, and so variables. */
  readonly hasRun: boolean;
}

function constantAdvice(name: string): string {
  return `\`${name}\` must be known at compile time: a number, a vector, a tuple, object or table of them, or a function. Compute it inside the kernel, or pass it in.`;
}

function knownAtCompileTime(node: ts.Node, advice: string, work: () => void): void {
  try {
    work();
  } catch (thrown) {
    if (thrown instanceof TooManySteps) throw refusal(node, "too-large", thrown.message);
    throw thrown instanceof NotKnown ? refusal(node, "not-constant", `${advice} ${thrown.message}`.trim()) : thrown;
  }
}

function defineConstants(node: ts.VariableDeclaration, from: Scope, to: Scope, outcome: Outcome): void {
  for (const { text } of namesBoundBy(node.name)) {
    knownAtCompileTime(node.initializer ?? node, constantAdvice(text), () =>
      to.define(text, finalValue(from.own(text), outcome)),
    );
  }
}

/** The value once the module has run, in terms of constants alone. */
function finalValue(value: Binding | undefined, outcome: Outcome): Value {
  const { machine, environment, hasRun } = outcome;
  const final = (inner: Binding | undefined): Value => finalValue(inner, outcome);
  const tableOf = (array: ArrayRef): ArrayRef =>
    environment.table(array, array.values ?? [...machine.contentsOf(array)]);
  switch (value?.kind) {
    case undefined:
    case "not yet":
    case "message":
    case "byte offset":
    case "buffer":
      throw new NotKnown();
    case "closure":
      // A function that was made on the way may have captured a variable, which no kernel could reach.
      if (value.scope.frame && hasRun) throw new NotKnown();
      return value;
    case "cell":
      return final(value.variable);
    case "cells": {
      const items = value.parts.map(final);
      if (!value.keys) return { kind: "tuple", items };
      return objectOf(
        value.keys.map((key, position) => [key, present(items[position], key)]),
        "constant",
      );
    }
    case "tuple":
      return { kind: "tuple", items: value.items.map(final) };
    case "object":
      return objectOf(
        Array.from(value.fields, ([key, { binding }]) => [key, final(binding)]),
        "constant",
      );
    case "array":
      return tableOf(value);
    case "data view":
      return { ...value, bytes: tableOf(value.bytes) };
    case "builtin": {
      const { formula } = value;
      const args = formula?.args.map((arg) => ({ ...arg, value: final(arg.value) }));
      return formula && args ? { ...value, formula: { ...formula, args } } : value;
    }
    default:
      return value && isExpression(value) ? machine.evaluate(value) : present(value, "a value");
  }
}
