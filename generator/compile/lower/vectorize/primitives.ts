import type { ts } from "ts-morph";
import { present } from "../../../model/collections.js";
import type { ElementType } from "../../../model/element-types.js";
import type { Instance } from "../../../model/library.js";
import { builtInName } from "../../../model/reserved-words.js";
import type { Expression } from "../../ir/nodes.js";
import { type Lowering, Unavailable } from "../core/lowering.js";
import { isExpression, type Value } from "../core/values.js";
import { callPrimitive } from "../library/primitives.js";
import { elementOf, NoVectorForm, type Pack, TOO_LONG } from "./packs.js";

export const namespace = (element: ElementType): Value => ({ kind: "namespace", element });

/** More vector code than this takes long to compile, and would not stay in the cache. */
const MOST_CALLS = 40_000;

const isPack = (operand: Pack | Value): operand is Pack => Array.isArray(operand);

/**
 * All that vector code is made of, so every target that has the primitives gets it. Each is asked for by its functor,
 * since a user's overload may have taken its name. If a user has taken that too, it has `builtIn` before it.
 */
export class Primitives {
  private calls = 0;

  constructor(
    private readonly lowering: Lowering,
    private readonly node: ts.Node,
    private readonly warnsIfSlow: boolean,
  ) {}

  perform(element: ElementType, functor: string, ...values: readonly Value[]): Value {
    const { lowering, node } = this;
    if (++this.calls > MOST_CALLS) throw new NoVectorForm(TOO_LONG);
    const { library, target } = lowering.environment;
    const named = (name: string): readonly Instance[] =>
      library.names
        .get(element)
        ?.get(name)
        ?.filter(({ primitive }) => primitive.functor === name) ?? [];
    const renamed = named(builtInName(functor));
    const overloads = renamed.length > 0 ? renamed : named(functor);
    const to = values.find((value) => value.kind === "namespace")?.element;
    const lack = (owner: string): Error => new NoVectorForm(`needs \`${element}.${functor}\`, which ${owner} lacks`);
    if (!overloads.some((overload) => overload.to === to)) throw lack("the library");
    const site = { node, lowering, args: values.map((value) => ({ value, node })) };
    try {
      return callPrimitive(`${element}.${functor}`, overloads, site, this.warnsIfSlow);
    } catch (thrown) {
      throw thrown instanceof Unavailable ? lack(target.name) : thrown;
    }
  }

  /** Its result, to be used once and at once. */
  inline(element: ElementType, functor: string, ...values: readonly Value[]): Expression {
    const result = this.perform(element, functor, ...values);
    return present(isExpression(result) ? result : undefined, `the result of ${functor}`);
  }

  call(element: ElementType, functor: string, ...values: readonly Value[]): Expression {
    return this.lowering.builder.fixExpression(this.inline(element, functor, ...values), "v");
  }

  /** Calls a primitive for each part of the packs. Any other operand goes to every call. */
  each(functor: string, first: Pack, ...others: readonly (Pack | Value)[]): Pack {
    const at = (position: number): Value[] =>
      others.map((other) => (isPack(other) ? present(other[position], "a part") : other));
    return first.map((part, position) => this.call(elementOf(first), functor, part, ...at(position)));
  }
}
