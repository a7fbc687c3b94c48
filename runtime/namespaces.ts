import { describe } from "./arrays.js";
import { bitsOf, ELEMENT_TYPES, type ElementType } from "./element-types.js";
import { shufflesOf } from "./fixed-width.js";
import { type AnyNamespaces, type Body, isInPortable, type Operation, Overload } from "./operations.js";
import { RELATIONS, relativeOf, type TypeFacts, typeFacts } from "./type-facts.js";
import { noOverload } from "./value-dispatch.js";
import { Tagged } from "./vectors.js";
import { laneCountProblem, lanesAtWidth } from "./widths.js";

/** A function of the library's algorithms that is called as a member, with the namespace as its first argument. */
export interface Form {
  readonly name: string;
  readonly arity: number;
  readonly types: readonly ElementType[];
  readonly run: Body;
}

type Callee = Pick<Overload, "accepts" | "call">;

/** The namespaces of the reference target, for registers of the given width. */
export function createNamespaces(
  bits: number | "lane",
  operations: readonly Operation[],
  forms: readonly Form[],
): AnyNamespaces {
  const fixed = new Map<number, AnyNamespaces>();
  const fixedAt = (width: number): AnyNamespaces => {
    const known = fixed.get(width);
    if (known) return known;
    const made = namespacesOf(width, operations, forms, fixedAt);
    for (const V of Object.values(made)) Object.assign(V, shufflesOf(V.type, V.lanes, fixedAt));
    fixed.set(width, made);
    return made;
  };
  return namespacesOf(bits, operations, forms, fixedAt);
}

function namespacesOf(
  bits: number | "lane",
  operations: readonly Operation[],
  forms: readonly Form[],
  fixedAt: (bits: number) => AnyNamespaces,
): AnyNamespaces {
  const facts = (type: ElementType): TypeFacts<ElementType> =>
    typeFacts(type, bits === "lane" ? 1 : lanesAtWidth(bits, type));
  const namespaces: AnyNamespaces = {
    ...{ i8: facts("i8"), u8: facts("u8"), i16: facts("i16"), u16: facts("u16"), i32: facts("i32"), u32: facts("u32") },
    ...{ i64: facts("i64"), u64: facts("u64"), f32: facts("f32"), f64: facts("f64") },
  };
  const lost = operations.filter(({ lostName }) => lostName !== undefined);
  for (const type of ELEMENT_TYPES) {
    const V = namespaces[type];
    Object.assign(V, {
      withLanes(lanes: number) {
        const problem = laneCountProblem(type, lanes);
        if (problem) throw new RangeError(problem);
        return fixedAt(lanes * bitsOf(type))[type];
      },
    });
    const callees = new Map<string, Callee[]>();
    const add = (name: string, callee: Callee): void => void callees.set(name, [...(callees.get(name) ?? []), callee]);
    for (const operation of operations.filter(({ types }) => types.includes(type))) {
      for (const to of operation.to ?? [undefined]) {
        const overload = new Overload(operation, namespaces, type, to);
        for (const name of operation.names) add(name, overload);
      }
    }
    for (const { name, arity, run } of forms.filter(({ types }) => types.includes(type))) {
      add(name, {
        accepts: (args) => args.length === arity,
        call: (args) => Reflect.apply(run, undefined, [V, ...args]),
      });
    }
    for (const [name, candidates] of callees) {
      const losers = lost.flatMap((one) =>
        one.lostName === name && one.types.includes(type) ? one.names.slice(-1) : [],
      );
      Object.assign(V, { [name]: dispatcher(`${type}.${name}`, candidates, losers) });
    }
    for (const relation of RELATIONS) {
      const relative = relativeOf(type, relation);
      if (relative) Object.defineProperty(V, relation, { value: namespaces[relative] });
    }
  }
  return namespaces;
}

function dispatcher(
  label: string,
  candidates: readonly Callee[],
  losers: readonly string[],
): (...args: unknown[]) => unknown {
  return (...args) => {
    const callee =
      candidates.find((candidate) => candidate.accepts(args)) ??
      (isInPortable() ? candidates.find((candidate) => candidate.accepts(args, true)) : undefined);
    if (!callee)
      throw noOverload(label, args, (value) => (value instanceof Tagged ? String(value) : describe(value)), losers);
    return callee.call(args);
  };
}
