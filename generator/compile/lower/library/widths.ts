import { ts } from "ts-morph";
import { cached } from "../../../model/collections.js";
import type { Primitive } from "../../../model/definitions.js";
import type { Instance } from "../../../model/library.js";
import type { Snippet } from "../../../model/snippet.js";
import { TARGETS_PLACEHOLDER } from "../../ir/nodes.js";
import { type KernelModule, namesBoundBy, SIMD_MODULE } from "../../source/modules.js";
import { descendantsOf, isDeclaration, usesIn } from "../../source/search.js";
import { isAssignmentOperator, unwrap } from "../../source/syntax.js";
import type { CallSite, Value } from "../core/values.js";

// Warnings of code that is right at one width and wrong at another.

/** The code of a warning that matters only where a kernel is built for more than one width. */
export const ASSUMED_WIDTH = "assumed-width";

/** For a call that the user wrote. `evaluate` lowers code with the call's arguments in scope. */
export function warnOfWidth(
  label: string,
  { primitive, type }: Instance,
  site: CallSite,
  evaluate: (body: Snippet) => Value,
): void {
  const { node, lowering } = site;
  // The compiler's own calls, for a loop that it vectorizes, have the loop as the node of every argument.
  if (site.args.every((arg) => arg.node === node)) return;
  const { caution } = primitive;
  const applies = caution && lowering.builder.capture(() => evaluate(caution.when)).value;
  if (caution && applies?.kind === "constant" && applies.value === true)
    lowering.warn("width", `On ${TARGETS_PLACEHOLDER}, \`${label}\` ${caution.say.trim()}`, node);
  if (!assumesWidth(primitive, site)) return;
  const message =
    `The number of elements that \`${label}\` touches differs between ${TARGETS_PLACEHOLDER}, and this code does not allow ` +
    `for that. Step by \`${type}.lanes\`. For a vector of a fixed size, use \`${type}.withLanes(n)\`; for a table, \`lookup\`.`;
  lowering.warn(ASSUMED_WIDTH, message, node);
}

/** A piece of the user's code, and the module whose names it sees. */
interface Code {
  readonly node: ts.Node;
  readonly module: KernelModule | undefined;
}

/**
 * Whether a whole vector is loaded or stored by code that never asks how many lanes there are, or at an index that moves
 * in fixed strides and owes nothing to the lanes. Names are followed without regard to scope, which errs towards silence.
 */
function assumesWidth({ params, bounds }: Primitive, { args, lowering }: CallSite): boolean {
  const index = args[params.findIndex(({ role }) => role === "index")]?.node;
  const extent = bounds?.text ?? "";
  if (!index || !/\blanes\b/.test(extent) || extent.includes("Math.min(")) return false;
  const callers = lowering.activations.flatMap(({ callee, scope, site, isLibrary }) =>
    isLibrary || "primitive" in callee ? [] : { node: callee, module: scope?.module, site },
  );
  // A loop form steps by the lanes itself, and its function may load what goes with each vector.
  const isInForm = lowering.activations.some(({ isLibrary }) => isLibrary);
  if (!withSources(callers, []).some(mentionsLanes)) return !isInForm || index.kind === ts.SyntaxKind.NumericLiteral;
  const sources = withSources([{ node: index, module: callers.at(-1)?.module }], callers);
  return !sources.some(mentionsLanes) && sources.some(hasFixedStride);
}

function mentionsLanes({ node }: Code): boolean {
  return descendantsOf(node, ts.isIdentifier).some(({ text }) => text === "lanes" || text === "laneIndexes");
}

/** As in `i += 4`, `4 * i` and `i << 2`. */
function hasFixedStride({ node }: Code): boolean {
  const { AsteriskToken, LessThanLessThanToken, PlusEqualsToken, MinusEqualsToken } = ts.SyntaxKind;
  const isStride = (operand: ts.Expression): boolean =>
    ts.isNumericLiteral(unwrap(operand)) && Number(unwrap(operand).getText()) > 1;
  return descendantsOf(node, ts.isBinaryExpression).some(
    ({ left, operatorToken, right }) =>
      [AsteriskToken, LessThanLessThanToken, PlusEqualsToken, MinusEqualsToken].includes(operatorToken.kind) &&
      (isStride(left) || isStride(right)),
  );
}

/** The code, with all that gives a value to a name in it: in the `callers`, in their calls, and in the modules. */
function withSources(start: readonly Code[], callers: readonly (Code & { readonly site: ts.Node })[]): readonly Code[] {
  const found = new Map(start.map((code) => [code.node, code]));
  for (const { node, module } of found.values()) {
    for (const { text } of usesIn(node)) {
      const local = callers.flatMap((caller, position) =>
        (sourcesIn(caller.node).get(text) ?? []).map((source): Code => {
          const given = ts.isParameter(source) ? argumentFor(source, caller) : undefined;
          return given
            ? { node: given, module: callers[position - 1]?.module }
            : { node: source, module: caller.module };
        }),
      );
      for (const source of local.length > 0 ? local : declarationOf(text, module))
        if (!found.has(source.node)) found.set(source.node, source);
    }
  }
  return [...found.values()];
}

function argumentFor(
  parameter: ts.ParameterDeclaration,
  { node, site }: Code & { readonly site: ts.Node },
): ts.Node | undefined {
  if (parameter.parent !== node || !ts.isCallExpression(site)) return undefined;
  return site.arguments[parameter.parent.parameters.indexOf(parameter)];
}

const knownSources = new WeakMap<ts.Node, ReadonlyMap<string, readonly ts.Node[]>>();

/** The declarations of each name inside a function, and the assignments to it. */
function sourcesIn(root: ts.Node): ReadonlyMap<string, readonly ts.Node[]> {
  return cached(knownSources, root, () => {
    const sources = new Map<string, ts.Node[]>();
    const add = ({ text }: ts.Identifier, source: ts.Node): void => void cached(sources, text, () => []).push(source);
    for (const one of descendantsOf(root, isDeclaration)) {
      const loop = one.parent.parent;
      for (const name of namesBoundBy(one.name)) add(name, ts.isForOfStatement(loop) ? loop.expression : one);
    }
    for (const one of descendantsOf(root, ts.isBinaryExpression))
      if (isAssignmentOperator(one.operatorToken.kind) && ts.isIdentifier(one.left)) add(one.left, one);
    return sources;
  });
}

function declarationOf(name: string, module: KernelModule | undefined, hops = 0): readonly Code[] {
  const declaration = module?.values.get(name);
  if (!module || !declaration || hops > 32) return [];
  if (declaration.kind !== "import") return [{ node: declaration.node, module }];
  const origin = module.resolve(declaration.specifier);
  if (origin === SIMD_MODULE) return [];
  if (declaration.name === undefined) return [{ node: origin.file, module: origin }];
  return declarationOf(origin.exports.get(declaration.name)?.local ?? "", origin, hops + 1);
}
