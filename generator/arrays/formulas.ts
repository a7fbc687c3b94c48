import { ts } from "ts-morph";
import { MOST_OPERANDS } from "../../runtime/array/declaration.js";
import { typeOfWidth } from "../../runtime/array/walk.js";
import { orUnavailable, type TargetPlan } from "../build/variants.js";
import { type Export, exportsOf } from "../compile/exports.js";
import { numberOf } from "../compile/ir/build.js";
import type { Kernel } from "../compile/kernels.js";
import { type Environment, Unavailable } from "../compile/lower/core/lowering.js";
import { isFixed } from "../compile/lower/core/scope.js";
import { type Argument, type Builtin, expectNumber, type Value } from "../compile/lower/core/values.js";
import type { KernelModule } from "../compile/source/modules.js";
import { docCommentOf, refusal } from "../compile/source/syntax.js";
import { present, unique } from "../model/collections.js";
import { attempt, type Diagnostic, type Staged } from "../model/diagnostic.js";
import { ARRAY_CONSTRUCTORS, bitsOf, type ElementType, holdsBigInt, isFloat, typesOf } from "../model/element-types.js";
import type { Library } from "../model/library.js";
import { printConstant } from "../print/typescript/expressions.js";
import { arrayParameters } from "./families.js";
import { type ArrayFunction, type Family, quickElementwise, quickReduction } from "./function.js";
import {
  algorithm,
  blockParameters,
  compactFamily,
  moveFamily,
  namespace,
  specialized,
  tuple,
  withArraysFirst,
} from "./kernels.js";
import { blendFamily } from "./plan.js";

/** An array function that a kernel file makes with `elementwise` or `reduction`, and exports. */
export interface Formula extends ArrayFunction {
  readonly families: ArrayFunction["families"] & { readonly main: Family };
  readonly types: readonly ElementType[];
  readonly docComment: string;
  /** In terms of the types that `/runtime` exports. */
  readonly declaredType: string;
}

export function formulasOf(module: KernelModule, library: Library, plan: TargetPlan): Staged<readonly Formula[]> {
  const diagnostics: Diagnostic[] = [];
  const environments = [...plan.chosen, ...plan.fallbacks].map(plan.environmentOf);
  const formulas = exportsOf(module).flatMap((exported) => {
    const madeIn = (environment: Environment): Builtin | undefined => {
      const value = environment.scopeOf(module).lookUp(exported.local, exported.site);
      return isFixed(value) && value.kind === "builtin" && value.formula ? value : undefined;
    };
    const read = (): Formula | undefined => {
      const usable = environments.find((one) => !(orUnavailable(() => madeIn(one)) instanceof Unavailable));
      return usable && madeIn(usable) && readFormula(exported, usable, (one) => present(madeIn(one), exported.name));
    };
    return (exported.function ? undefined : attempt(diagnostics, read)) ?? [];
  });
  // The kernels that apply `where`, and those that gather views, serve all of them.
  const typesFor = (kind: Formula["kind"]): ElementType[] =>
    formulas.flatMap((one) => (one.kind === kind ? one.types : []));
  const widthsFor = (kind: Formula["kind"]): ElementType[] =>
    unique(typesFor(kind).map((type) => typeOfWidth(bitsOf(type) / 8)));
  const ofFolds = { compact: compactFamily(library, "exact", widthsFor("fold")) };
  const ofMaps = {
    blend: blendFamily(library, typesFor("elementwise"), "exact"),
    move: moveFamily(library, widthsFor("elementwise")),
  };
  const value = formulas.map((one) => ({
    ...one,
    families: { ...one.families, ...(one.kind === "fold" ? ofFolds : ofMaps) },
  }));
  return { value, diagnostics };
}

/** What a function has captured belongs to one target, so each kernel asks its own environment for the call. */
function readFormula(
  { name, site }: Export,
  environment: Environment,
  madeIn: (environment: Environment) => Builtin,
): Formula {
  const made = madeIn(environment);
  const { node, args } = present(made.formula, name);
  const isReduction = made.name === "reduction";
  const [list, second, step = second] = args;
  if (!list || !second || !step || args.length !== (isReduction ? 4 : 2)) {
    const takes = isReduction
      ? "the types, an identity, and the functions `step` and `combine`"
      : "the types and a function";
    throw refusal(node, "call", `\`${made.name}\` takes ${takes}.`);
  }
  const types = readTypes(list);
  const names = operandNames(step, isReduction ? 1 : 0);
  // No family of the library has an underscore in its name.
  const family = `own_${name}`;
  const givenIn = (own: Environment): readonly Value[] =>
    present(madeIn(own).formula, name)
      .args.slice(1)
      .map(({ value }) => value);
  const kernelFor = (type: ElementType): Kernel => {
    const loop = `${isReduction ? "reduce" : "map"}${isFloat(type) ? "Floats" : "Integers"}`;
    const generic = algorithm(environment.library, "formulas.ts", loop);
    if (!generic)
      throw refusal(
        node,
        "unavailable",
        `This library has no \`${made.name}\`. Generate it again, with the built-in definitions.`,
      );
    const arrays = arrayParameters([type, ...names.map(() => type)]);
    return specialized(generic, {
      name: `${family}_${type}`,
      origin: { name, node },
      params: isReduction ? [...arrays.slice(1), { name: "total", type: "number" }] : arrays,
      specialize(params, own) {
        const shaped = isReduction
          ? [tuple(...params.slice(0, -1)), ...params.slice(-1)]
          : [...params.slice(0, 1), tuple(...params.slice(1))];
        return [namespace(type), ...shaped, ...givenIn(own)];
      },
    });
  };
  const { columns, join } = isReduction
    ? partsOfReduction(environment.library, { name, node }, types, names, givenIn)
    : {};
  const roles = JSON.stringify(Object.fromEntries(names.map((one) => [one, "array"])));
  const settings = isReduction
    ? `{ params: ${roles}, start: ${printIdentity(second)}, joins: ${join !== undefined} }`
    : JSON.stringify({
        params: names.map((one) => ({ name: one, role: "register", isOwnType: true })),
        overflows: true,
      });
  const classes = types.map((type) => ARRAY_CONSTRUCTORS[type].name).join(" | ");
  const kernels = new Map(types.map((type) => [type, kernelFor(type)]));
  return {
    name,
    kind: isReduction ? "fold" : "elementwise",
    settings,
    quick: isReduction ? quickReduction(names.map(() => "array")) : quickElementwise(names.length),
    arity: names.length,
    families: { main: { name: family, loop: isReduction ? undefined : "exact", kernels }, columns, join },
    types,
    docComment: docCommentOf(site.parent),
    declaredType: `${isReduction ? "Reduction" : "Elementwise"}<${classes}, [${names.map((one) => `${one}: number`).join(", ")}]>`,
  };
}

/** The kernels for lines that lie side by side, and for the totals of two parts. An older library lacks some, and does without. */
function partsOfReduction(
  library: Library,
  origin: NonNullable<Kernel["origin"]>,
  types: readonly ElementType[],
  operands: readonly string[],
  givenIn: (environment: Environment) => readonly Value[],
): Readonly<Record<"columns" | "join", Family | undefined>> {
  const block = blockParameters(library);
  const ofColumns = types.flatMap((type) => {
    const generic = algorithm(library, "formulas.ts", isFloat(type) ? "reduceColumns" : "reduceIntegerColumns");
    const call = withArraysFirst(
      [...arrayParameters(["f64", ...operands.map(() => type)]), ...block],
      (values, own) => [
        namespace(type),
        ...values.slice(0, 1),
        tuple(...values.slice(1, -block.length)),
        tuple(...values.slice(-block.length)),
        ...givenIn(own).slice(0, isFloat(type) ? 3 : 2),
      ],
    );
    return generic
      ? [[type, specialized(generic, { name: `columns_${origin.name}_${type}`, origin, ...call })] as const]
      : [];
  });
  const generic = algorithm(library, "formulas.ts", "joinTotals");
  const join =
    generic &&
    specialized(generic, {
      name: `join_${origin.name}_f64`,
      origin,
      params: ["p", "q"].map((name) => ({ name, type: "number" })),
      specialize: (values, own) => [...values, ...givenIn(own).slice(2)],
    });
  return {
    columns: { name: `columns_${origin.name}`, kernels: new Map(ofColumns) },
    join: join && { name: `join_${origin.name}`, kernels: new Map([["f64", join]]) },
  };
}

function readTypes({ value, node }: Argument): readonly ElementType[] {
  const items = value.kind === "tuple" ? value.items : [];
  const types = items.flatMap((item) => (item.kind === "namespace" && !holdsBigInt(item.element) ? item.element : []));
  if (types.length > 0 && types.length === items.length) return typesOf(types);
  const message =
    "The types are a list such as `[f32, f64]`. It cannot have `i64` or `u64`, whose elements are not numbers.";
  throw refusal(node, "call", message);
}

function printIdentity(identity: Argument): string {
  return printConstant(present(numberOf(expectNumber(identity, "An identity")), "a constant"));
}

/** Uncompiled, the number of operands is the function's `length`, which leaves out defaults and rest parameters. */
function operandNames({ value, node }: Argument, totals: number): readonly string[] {
  const ofMath =
    value.kind === "builtin" && value.name.startsWith("Math.") ? Reflect.get(Math, value.name.slice(5)) : undefined;
  const params = value.kind === "closure" ? value.node.parameters : [];
  const odd = params.find(
    ({ name, initializer, dotDotDotToken }) => !ts.isIdentifier(name) || initializer || dotDotDotToken,
  );
  const names = (ofMath ? ["x", "y"].slice(0, ofMath.length) : params.map(({ name }) => name.getText())).slice(totals);
  if (!odd && names.length >= 1 && names.length <= MOST_OPERANDS) return names;
  const takes = `${totals > 0 ? "a total and then " : ""}from 1 to ${MOST_OPERANDS} elements`;
  throw refusal(
    odd ?? node,
    "call",
    `This must be a function that takes ${takes}, each as a plain parameter with no default.`,
  );
}
