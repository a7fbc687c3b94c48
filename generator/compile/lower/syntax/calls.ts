import { ts } from "ts-morph";
import { toInt } from "../../ir/numbers.js";
import { isIntAnnotation } from "../../source/modules.js";
import { hasModifier, refusal } from "../../source/syntax.js";
import type { Lowering } from "../core/lowering.js";
import { NO_GENERATORS, NOT_ASYNC } from "../core/refusals.js";
import type { Frame, Scope } from "../core/scope.js";
import {
  type Argument,
  type CallSite,
  type Closure,
  describeValue,
  expectNumber,
  type FunctionNode,
  type Value,
  VOID,
} from "../core/values.js";
import { openListOf } from "../data/variadics.js";
import { callTagged } from "../vectorize/apply.js";
import { lowerArgument, lowerExpression, lowerList } from "./expressions.js";
import { type Arm, mergeArms } from "./merge.js";
import { bind } from "./patterns.js";
import { lowerStatements } from "./statements.js";

export function lowerCall(node: ts.CallExpression | ts.NewExpression, scope: Scope, lowering: Lowering): Value {
  const callee = lowerExpression(node.expression, scope, lowering);
  const site: CallSite = { node, args: lowerList(node.arguments ?? [], scope, lowering), lowering };
  if (ts.isCallExpression(node)) return callValue({ value: callee, node: node.expression }, site);
  if (callee.kind === "builtin" && callee.construct) return callee.construct(site);
  throw refusal(
    node,
    "unsupported",
    "In a kernel, `new` makes only typed arrays and errors. Use an object literal, or create this outside and pass in its numbers.",
  );
}

export function callValue({ value: callee, node }: Argument, site: CallSite): Value {
  if (callee.kind === "closure") return inlineClosure(callee, site);
  if (callee.kind === "builtin" && callee.call) return callee.call(site);
  throw refusal(node, "type", `This is not a function that a kernel can call, but a ${describeValue(callee)}.`);
}

/** The same function may run inside itself with other closures (a `map` inside a `map`), but not without end. */
const DEEPEST_REENTRY = 8;

/** Every call is inlined, which is what specializes generic functions and lets closures cost nothing. */
export function inlineClosure({ node, scope }: Closure, { node: site, args, lowering }: CallSite): Value {
  const reentries = lowering.activations.filter(({ callee }) => callee === node);
  const isHigherOrder = args.some(({ value }) => value.kind === "closure" || value.kind === "builtin");
  const isRecursive = !isHigherOrder && !scope.module?.isLibrary && reentries.some((one) => one.scope === scope);
  if (isRecursive || reentries.length >= DEEPEST_REENTRY) {
    throw refusal(site, "recursion", "A kernel cannot be recursive. Write it as a loop.");
  }
  const isLibrary = scope.module?.isLibrary ?? true;
  return lowering.inside(
    { callee: node, scope, site, isLibrary },
    () =>
      (isLibrary ? callTagged(node, { node: site, args, lowering }) : undefined) ??
      inlineBody(node, lowering, (frame) => lowerFunctionBody(node, args, scope.forCall(frame), lowering)),
  );
}

/** Runs a body whose `return` statements leave a block, and gives what they return. */
export function inlineBody(end: ts.Node, lowering: Lowering, lowerBody: (frame: Frame) => void): Value {
  const { builder } = lowering;
  const label = builder.label("done");
  const arms: Arm[] = [];
  let last: Value = VOID;
  const frame: Frame = {
    onReturn(value, node) {
      last = value;
      if (!builder.reachable) return;
      arms.push({ value, node, end: builder.reserve() });
      builder.emit({ kind: "break", label });
    },
  };
  const body = builder.capture(() => {
    try {
      lowerBody(frame);
    } catch (thrown) {
      lowering.rethrowIfReachable(thrown);
    }
    if (builder.reachable) frame.onReturn(VOID, end);
  });
  const [only, other] = arms;
  const final = body.statements.at(-1);
  if (only && !other && final?.kind === "break" && final.label === label) {
    builder.splice({ ...body, statements: body.statements.slice(0, -2), continues: true });
    return only.value;
  }
  const start = builder.reserve();
  builder.emitLabelled("block", label, () => builder.splice(body));
  return only ? mergeArms(arms, start, builder) : last;
}

/** Binds the parameters and lowers the body, in a scope whose frame says what `return` does. */
function lowerFunctionBody(node: FunctionNode, args: readonly Argument[], outer: Scope, lowering: Lowering): void {
  if (hasModifier(node, ts.SyntaxKind.AsyncKeyword)) throw refusal(node, "unsupported", NOT_ASYNC);
  if (node.asteriskToken) throw refusal(node, "unsupported", NO_GENERATORS);
  if (!node.body) throw refusal(node, "unsupported", "This function has no body to compile.");
  const scope = isIntAnnotation(node.type, outer.module) ? outer.forCall(returningInt(outer.frame)) : outer;
  if (ts.isFunctionExpression(node) && node.name) scope.define(node.name.text, { kind: "closure", node, scope });
  // Arguments are fixed before any default runs, since a default may assign to what they read.
  const hasDefaults = node.parameters.some((parameter) => parameter.initializer);
  const given = hasDefaults ? args.map((arg) => ({ ...arg, value: lowering.builder.fix(arg.value) })) : args;
  // A first parameter named `this` is only a type.
  const [first] = node.parameters;
  const hasThis = first !== undefined && ts.isIdentifier(first.name) && first.name.text === "this";
  for (const [position, parameter] of (hasThis ? node.parameters.slice(1) : node.parameters).entries()) {
    bind(parameter, argumentFor(parameter, given.slice(position), scope, lowering), scope, lowering);
  }
  if (ts.isBlock(node.body)) lowerStatements(node.body.statements, scope.forBlock(), lowering);
  else scope.frame?.onReturn(lowerExpression(node.body, scope, lowering), node.body);
}

function returningInt(frame: Frame | undefined): Frame {
  return { onReturn: (value, node) => frame?.onReturn(toInt(expectNumber({ value, node }, "An `int`")), node) };
}

function argumentFor(
  parameter: ts.ParameterDeclaration,
  remaining: readonly Argument[],
  scope: Scope,
  lowering: Lowering,
): Argument {
  const [next] = remaining;
  if (parameter.dotDotDotToken) {
    const items = remaining.map(({ value }) => value);
    return { value: openListOf(remaining, lowering) ?? { kind: "tuple", items }, node: parameter };
  }
  if (parameter.initializer && (!next || next.value.kind === "void"))
    return lowerArgument(parameter.initializer, scope, lowering);
  return next ?? { value: VOID, node: parameter };
}
