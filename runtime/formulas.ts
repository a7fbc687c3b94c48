import type { Family } from "./array/family.js";
import type { Elementwise, Reduction } from "./array/formula-types.js";
import type { Plan } from "./array/plan.js";
import { describe } from "./arrays.js";
import { defineArrayFunction, elementwise as elementwisePlan, fold, KERNEL_FORMAT, MOST_OPERANDS } from "./core.js";
import { type ArrayOf, ELEMENT_TYPES, type ElementType, holdsBigInt } from "./element-types.js";

// Users' array functions as they run uncompiled: the same runtime, around a plain loop.

/** The element types whose elements are numbers. */
type OfNumbers = Exclude<ElementType, "i64" | "u64">;
type Namespaces<T extends OfNumbers> = readonly { readonly type: T }[];
type Numbers = ArrayOf<OfNumbers>;
type AfterTotal<F> = F extends (total: number, ...numbers: infer Rest) => number ? Rest : never;

/**
 * Turns a function of numbers into an array function for the given element types, as in
 * `elementwise([f32, f64], (x, y) => x * x + y)`. Compiled, it becomes vector code.
 */
export function elementwise<T extends OfNumbers, F extends (...numbers: number[]) => number>(
  types: Namespaces<T>,
  f: F,
): Elementwise<ArrayOf<T>, Parameters<F>>;
export function elementwise(types: Namespaces<OfNumbers>, f: (...numbers: number[]) => number): unknown {
  const names = operandNames("elementwise", f, 0);
  const params = names.map((name) => ({ name, role: "register", isOwnType: true }) as const);
  const run = (out: Numbers, ...inputs: Numbers[]): void => {
    for (let i = 0; i < out.length; i++) out[i] = f(...elementsAt(inputs, i));
  };
  return uncompiled("elementwise", types, names.length, run, () => elementwisePlan({ params, overflows: true }));
}

/**
 * Turns a function of numbers into an array function that gives one number. Several totals each start at `identity`,
 * `step` adds the elements at one position to a total, and `combine` joins two totals.
 */
export function reduction<T extends OfNumbers, F extends (total: number, ...numbers: number[]) => number>(
  types: Namespaces<T>,
  identity: number,
  step: F,
  combine: (p: number, q: number) => number,
): Reduction<ArrayOf<T>, AfterTotal<F>>;
export function reduction(
  types: Namespaces<OfNumbers>,
  identity: number,
  step: (total: number, ...numbers: number[]) => number,
  combine: (p: number, q: number) => number,
): unknown {
  const names = operandNames("reduction", step, 1);
  if (typeof identity !== "number" || typeof combine !== "function")
    throw new TypeError("reduction: it takes the types, a number, and the functions `step` and `combine`.");
  const params = Object.fromEntries(names.map((name) => [name, "array"] as const));
  const run = (...args: [Numbers, ...Numbers[], number]): number => {
    const inputs = args.filter((arg) => typeof arg !== "number");
    let total = identity;
    for (let i = 0; i < args[0].length; i++) total = step(total, ...elementsAt(inputs, i));
    return combine(Number(args.at(-1)), total);
  };
  return uncompiled("reduction", types, names.length, run, () => fold({ params, start: identity }));
}

function elementsAt(inputs: readonly Numbers[], index: number): number[] {
  return inputs.map((input) => input[input.length > 1 ? index : 0] ?? 0);
}

function operandNames(maker: string, f: unknown, totals: number): readonly string[] {
  if (typeof f !== "function") throw new TypeError(`${maker}: it needs a function of numbers, not ${describe(f)}.`);
  const length = f.length - totals;
  if (length >= 1 && length <= MOST_OPERANDS)
    return Array.from({ length }, (_, position) => (10 + position).toString(36));
  throw new TypeError(
    `${maker}: the function must take from 1 to ${MOST_OPERANDS} elements, each as a plain parameter.`,
  );
}

function uncompiled(
  name: "elementwise" | "reduction",
  namespaces: Namespaces<OfNumbers>,
  arity: number,
  run: (...args: never[]) => unknown,
  plan: () => Plan,
): unknown {
  const types = Array.isArray(namespaces) ? namespaces.map((one): ElementType => one?.type) : [];
  if (types.length === 0 || types.some((type) => !ELEMENT_TYPES.includes(type) || holdsBigInt(type)))
    throw new TypeError(`${name}: the types must be a list such as [f32, f64], without i64 and u64.`);
  const isElementwise = name === "elementwise";
  const code = ["reference", (...args: unknown[]): unknown => Reflect.apply(run, undefined, args)] as const;
  const main: Family = () => ({
    name,
    loop: isElementwise ? "exact" : undefined,
    entries: Object.fromEntries(
      types.map((type) => [type, [new Array(arity + Number(isElementwise)).fill(type), 0, code]]),
    ),
  });
  return defineArrayFunction({
    format: KERNEL_FORMAT,
    name,
    targets: [{ name: "reference" }],
    families: { main },
    plan,
    wrapper: (dispatcher, ...args) =>
      dispatcher.call(
        Array.from({ length: arity }, (_, position) => args[position]),
        args[arity],
      ),
  }).on("reference");
}
