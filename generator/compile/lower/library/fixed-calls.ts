import { ts } from "ts-morph";
import { lanesAtWidth } from "../../../../runtime/widths.js";
import { groupBy, memoize } from "../../../model/collections.js";
import { isVectorRole, type Primitive, REFERENCE_TARGET } from "../../../model/definitions.js";
import type { ElementType } from "../../../model/element-types.js";
import { type Instance, labelOf, resolveType } from "../../../model/library.js";
import type { Snippet } from "../../../model/snippet.js";
import { literal } from "../../ir/build.js";
import { isVectorType } from "../../ir/types.js";
import { algorithmNamed } from "../../source/algorithms.js";
import type { KernelModule } from "../../source/modules.js";
import { parseSnippet, refusal } from "../../source/syntax.js";
import type { Lowering } from "../core/lowering.js";
import { type Argument, type CallSite, isExpression, type Value, VOID } from "../core/values.js";
import { inlineBody, inlineClosure } from "../syntax/calls.js";
import { asFixedNamespace, asFixedVector, fixedVector } from "./fixed-values.js";
import { withIntegerElements } from "./integer-elements.js";
import { operandsFor } from "./operands.js";
import { resolveOverload } from "./overloads.js";
import { callPrimitive, lowerBody, toResult } from "./primitives.js";

// A primitive on vectors of a fixed width, made of the target's own. In order of preference, it is: called on each
// register; a function of this algorithm, which sees the registers; or its portable body, at that width.
const ALGORITHM = "fixed-width.ts";

const widths = new WeakMap<Lowering, number | undefined>();

/** Inside a body that is lowered at a fixed width, every namespace has that width. */
export function fixedWidthIn(lowering: Lowering): number | undefined {
  return widths.get(lowering);
}

function atWidth<T>(bits: number | undefined, lowering: Lowering, work: () => T): T {
  const outer = widths.get(lowering);
  widths.set(lowering, bits);
  try {
    return work();
  } finally {
    widths.set(lowering, outer);
  }
}

export function callAtWidth(bits: number, label: string, overloads: readonly Instance[], site: CallSite): Value {
  const { node, lowering } = site;
  const { target } = lowering.environment;
  const { isUsersChoice } = lowering;
  const given = site.args.map((arg) => checked(arg, bits, lowering));
  const samples = partOf(given, 0);
  const coerced = lowering.isInLibrary ? withIntegerElements(overloads, samples, lowering) : samples;
  const args = given.map((arg, position) => (asFixedVector(arg.value) ? arg : (coerced[position] ?? arg)));
  const instance = resolveOverload(label, overloads, coerced, node, lowering.environment.library);
  const { primitive, type } = instance;
  const { returns, bounds, portable } = primitive;
  const givesVector = returns !== undefined && isVectorRole(returns.role);
  const onPart = (part: number): Value =>
    atWidth(undefined, lowering, () =>
      lowering.builder.fix(
        callPrimitive(label, [instance], { ...site, args: partOf(args, part) }, isUsersChoice, true),
      ),
    );
  if (bits === target.bits) return givesVector ? fixedVector(bits, [onPart(0)]) : onPart(0);
  if (givesVector && worksInParts(primitive, bits, lowering)) {
    const element = resolveType(instance, returns.of);
    const length = Math.ceil(lanesAtWidth(bits, element) / lowering.environment.lanesOf(element));
    return fixedVector(
      bits,
      Array.from({ length }, (_, part) => onPart(part)),
    );
  }

  const operands = operandsFor(instance, args, node, lowering, lanesAtWidth(bits, type));
  const inline = (body: Snippet, finish: (result: Argument) => Value): Value =>
    atWidth(bits, lowering, () =>
      lowering.inside({ callee: parseSnippet(body), site: node, isLibrary: true }, () =>
        inlineBody(node, lowering, (frame) => {
          const onReturn = (value: Value, at: ts.Node): void => frame.onReturn(finish({ value, node: at }), at);
          lowerBody(instance, body, operands, { onReturn }, lowering);
        }),
      ),
    );
  if (bounds) inline(bounds, () => VOID);
  const own = callOnRegisters(`fixed ${primitive.functor}`, type, bits, { ...site, args: operands });
  if (own) return givesVector && own.kind === "tuple" ? fixedVector(bits, own.items) : own;
  if (portable)
    return inline(portable, (result) => (givesVector ? result.value : toResult(instance, result, lowering)));
  const message = `\`${labelOf(instance)}\` has no \`portable\` body, and no \`reference\` for one lane, so it cannot run on vectors of a fixed size.`;
  throw refusal(node, "call", message);
}

/** Calls the algorithm's function with a tag, if there is one, on a namespace, a number of lanes, and registers. */
export function callOnRegisters(tag: string, element: ElementType, bits: number, site: CallSite): Value | undefined {
  const { node, lowering } = site;
  const module = algorithmNamed(ALGORITHM, lowering.environment.library.algorithms);
  const declaration = module && taggedIn(module).get(tag)?.[0].statement;
  if (!module || !declaration || !ts.isFunctionDeclaration(declaration)) return undefined;
  const values = site.args.map(({ value }): Value => {
    const vector = asFixedVector(value);
    return vector ? { kind: "tuple", items: vector.parts } : value;
  });
  const args = [{ kind: "namespace", element } as const, literal(lanesAtWidth(bits, element)), ...values];
  const closure = { kind: "closure", node: declaration, scope: lowering.environment.scopeOf(module) } as const;
  return atWidth(undefined, lowering, () =>
    inlineClosure(closure, { ...site, args: args.map((value) => ({ value, node })) }),
  );
}

const taggedIn = memoize(({ file }: KernelModule) => {
  const tags = file.statements.flatMap((statement) =>
    ts.getJSDocTags(statement).map(({ tagName, comment }) => ({ statement, tag: `${tagName.text} ${comment}` })),
  );
  return groupBy(tags, ({ tag }) => tag);
}, new WeakMap());

/** Whether each register of the result depends only on the same register of each operand. */
function worksInParts({ definitions, functor }: Primitive, bits: number, { environment }: Lowering): boolean {
  const references = definitions.filter(({ targets }) => targets.includes(REFERENCE_TARGET));
  if (references.length > 0 && references.every(({ perLane }) => perLane)) return true;
  const module = algorithmNamed(ALGORITHM, environment.library.algorithms);
  return bits >= 64 && environment.target.bits !== "lane" && !!module && taggedIn(module).has(`local ${functor}`);
}

/** The argument, ready to be used once for each register. */
function checked({ value, node }: Argument, bits: number, lowering: Lowering): Argument {
  const namespace = asFixedNamespace(value);
  if (namespace) return { value: { kind: "namespace", element: namespace.element }, node };
  const vector = asFixedVector(value);
  if (vector ? vector.bits === bits : !isExpression(value) || !isVectorType(value.type)) {
    return { value: lowering.builder.fix(value), node };
  }
  const width = vector ? `${vector.bits} bits` : "the target's width";
  throw refusal(
    node,
    "type",
    `This vector has ${width}, and the namespace's have ${bits} bits. Use one \`withLanes\` for both.`,
  );
}

function partOf(args: readonly Argument[], part: number): Argument[] {
  return args.map(({ value, node }) => ({ value: asFixedVector(value)?.parts[part] ?? value, node }));
}
