import { MOST_OPERANDS } from "../../runtime/array/declaration.js";
import { createEnvironment } from "../compile/environment.js";
import type { Routine } from "../compile/ir/nodes.js";
import { calleesOf } from "../compile/ir/usage.js";
import type { Environment } from "../compile/lower/core/lowering.js";
import { groupBy } from "../model/collections.js";
import { type Parameter, type Primitive, REFERENCE_TARGET, type Result } from "../model/definitions.js";
import { attempt } from "../model/diagnostic.js";
import { bitsOf } from "../model/element-types.js";
import { type Instance, type Library, tryResolveType } from "../model/library.js";

/** An element-wise function of `/array`. */
export interface LaneWiseFunction {
  readonly name: string;
  /** Of one arity. One that takes an `int` comes before one that takes a register in its place. */
  readonly overloads: readonly [Primitive, ...Primitive[]];
}

const OPERAND_ROLES = ["register", "mask", "element", "int", "boolean"];

export const takesArrays = ({ role }: Pick<Parameter, "role">): boolean => role === "register" || role === "mask";

/** Whether it holds elements, and so differs from type to type. */
export const holdsElements = ({ role }: Pick<Parameter, "role">): boolean => role === "register" || role === "element";

export const isOwnType = (value: Pick<Parameter, "role" | "of">): boolean => holdsElements(value) && value.of === "own";

/** A function for each name that has a lane-wise primitive. Its other overloads go by their functor names. */
export function laneWiseFunctions(library: Library): readonly LaneWiseFunction[] {
  const reference = library.targets.find(({ name }) => name === REFERENCE_TARGET);
  const environment = reference && createEnvironment(library, reference, "callable");
  const candidates = Array.from(groupBy(library.instances, ({ primitive }) => primitive))
    .filter(([primitive, instances]) => !primitive.internal && instances.every(fitsArrays))
    .filter(([, [instance]]) => environment && isLaneWise(instance, environment))
    .map(([primitive]) => primitive);
  return Array.from(groupBy(candidates, ({ name }) => name)).flatMap(([name, group]) => {
    // A built-in function means the same whatever overloads users add, and only the built-in ones have its alias.
    const [main = group[0], ...others] = group.toSorted(
      (a, b) => Number(!a.alias) - Number(!b.alias) || rankOf(b) - rankOf(a) || b.priority - a.priority,
    );
    // A form with a scalar earns kernels of its own if it is a count, or if the body branches on it, as that of `pow` does.
    // It is chosen by the arguments alone, so it must have every type.
    const uniform = others.find(
      ({ params, inline, types, alias }) =>
        alias === main.alias &&
        isFormOf(main, params, inline ? "element" : "int") &&
        main.types.every((type) => types.includes(type)),
    );
    const distinct = others.filter((other) => other !== uniform && other.functor !== name && !isRedundant(main, other));
    return [
      { name, overloads: uniform ? [uniform, main] : [main] },
      ...distinct.map((primitive): LaneWiseFunction => ({ name: primitive.functor, overloads: [primitive] })),
    ];
  });
}

/** Registers in place of scalars make an overload more general, and masks make it more special. */
function rankOf({ name, functor, params }: Primitive): number {
  const count = (role: string): number => params.filter((param) => param.role === role).length;
  const scalars = params.length - count("register") - count("mask");
  return -4 * count("mask") - 2 * scalars + Number(name === functor);
}

/** Whether these are the primitive's parameters, with `role` in the place of some registers. */
function isFormOf({ params }: Primitive, others: readonly Parameter[], role: "element" | "int"): boolean {
  const roles = others.map((other) => other.role);
  return (
    roles.length === params.length &&
    roles.includes(role) &&
    params.every(
      (param, position) => roles[position] === param.role || (param.role === "register" && roles[position] === role),
    )
  );
}

/** Scalar operands and `where` already do what the forms with an element, or with a mask first, do. */
function isRedundant(main: Primitive, { params }: Primitive): boolean {
  const [first, ...rest] = params;
  const isMasked =
    first?.role === "mask" &&
    (String(rest.map(({ role }) => role)) === String(main.params.map(({ role }) => role)) ||
      isFormOf(main, rest, "element"));
  return isMasked || isFormOf(main, params, "element");
}

/** Whether arrays of equal length and scalars can stand for its parameters and result. */
function fitsArrays(instance: Instance): boolean {
  const { params, returns, second } = instance.primitive;
  const vectors = [...params, ...(returns ? [returns] : [])].filter(takesArrays);
  return (
    returns !== undefined &&
    takesArrays(returns) &&
    !second &&
    params.length <= MOST_OPERANDS &&
    params.some(takesArrays) &&
    params.every(({ role, variadic }) => OPERAND_ROLES.includes(role) && !variadic) &&
    tellsType(params, returns) &&
    vectors.every(({ of }) => bitsOf(tryResolveType(instance, of) ?? instance.type) === bitsOf(instance.type))
  );
}

/** Whether a call shows which type it means, by an operand or by `out`. For masks alone, any type will do. */
function tellsType(params: readonly Parameter[], returns: Result): boolean {
  if (![...params, returns].some(holdsElements)) return true;
  return params.some((param) => isOwnType(param) && (takesArrays(param) || isOwnType(returns)));
}

/** A reference for one lane says so. Without any reference, a body does if it calls nothing else. */
function isLaneWise(instance: Instance, environment: Environment, routine?: Routine): boolean {
  const references = instance.primitive.definitions.filter(({ targets }) => targets.includes(REFERENCE_TARGET));
  if (references.length > 0) return references.every(({ perLane }) => perLane) || isRetyping(instance);
  const body = routine ?? attempt([], () => environment.routine(instance, undefined));
  return body !== undefined && calleesOf(body).every((callee) => isLaneWise(callee.instance, environment, callee));
}

/** One register in, and the same number of lanes out as another type. */
function isRetyping({ primitive: { params, returns }, type, to }: Instance): boolean {
  return to !== undefined && bitsOf(to) === bitsOf(type) && params.length === 2 && returns?.of === "second";
}
