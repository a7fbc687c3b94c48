import { isBigIntType, typeOfSlot } from "../compile/ir/types.js";
import { groupBy, present, sortBy, unique } from "../model/collections.js";
import { laneCount, type Parameter, type Target } from "../model/definitions.js";
import { ARRAY_CONSTRUCTORS, ELEMENT_TYPES, type ElementType } from "../model/element-types.js";
import { type Instance, type NameTable, resolveType } from "../model/library.js";
import type { PrintedFunction, PrintedLibrary } from "../print/library.js";
import { helpersFor } from "../print/text.js";
import { printConstant } from "../print/typescript/expressions.js";
import { braced, printTable, typeName } from "../print/typescript/functions.js";
import { declareParameter, docOf, importsFor } from "./api-types.js";
import { printConversion } from "./conversions.js";
import { banner, renderTemplate, type TextFile } from "./files.js";

/** A TypeScript library that is called directly, such as `/scalar`: a module for each element type. */
export function renderCallable(code: PrintedLibrary, names: NameTable): readonly TextFile[] {
  const { target } = code;
  const entry = { banner: banner(target.file), target: target.name, types: ELEMENT_TYPES };
  return [
    { path: `src/${target.name}.ts`, content: renderTemplate("typescript/callable.ts", entry) },
    ...ELEMENT_TYPES.map((type) => ({
      path: `src/${target.name}/${type}.ts`,
      content: renderModule(type, names.get(type) ?? new Map(), code),
    })),
  ];
}

function renderModule(
  type: ElementType,
  names: ReadonlyMap<string, readonly Instance[]>,
  code: PrintedLibrary,
): string {
  const { target } = code;
  const own = groupBy(
    code.functions.filter(({ instance }) => instance.type === type),
    ({ instance }) => instance,
  );
  const routineOf = (instance: Instance): PrintedFunction => present(own.get(instance), "a routine")[0];
  const exported = sortBy(names, ([name]) => name).map(([name, overloads]) => ({
    name,
    routines: overloads.map(routineOf),
  }));
  const byName = groupBy(own.keys(), ({ primitive }) => primitive.name);
  const shared = new Set(Array.from(byName).flatMap(([name, instances]) => (instances.length > 1 ? [name] : [])));
  const functions = Array.from(groupBy(exported, ({ name }) => name.charAt(0))).flatMap(([initial, some]) => [
    `// Part: ${initial}`,
    ...some.map(({ name, routines }) => printExport(name, routines, { names, shared, target })),
  ]);
  const text = functions.join("\n");
  return renderTemplate("typescript/callable-type.ts", {
    banner: banner(target.file),
    imports: [
      ...importsFor(
        text,
        { "value-dispatch": ["checkImmediate", "hasType", "isArrayOf", "noOverload"] },
        "../runtime",
        "import",
      ),
      ...ELEMENT_TYPES.filter((other) => new RegExp(`[^"\\w]${other}\\b`).test(text)).map(
        (other) => `import * as ${other} from "./${other}.js";`,
      ),
    ],
    type,
    lanes: laneCount(target, type),
    declarations: [
      ...helpersFor(target, [text]),
      ...code.tables.filter(({ name }) => text.includes(name)).map(printTable),
      ...functions,
    ],
  });
}

interface ModuleContext {
  readonly names: ReadonlyMap<string, readonly Instance[]>;
  /** Names that several overloads were given. Even a sole survivor checks its arguments, so that it takes no loser's call. */
  readonly shared: ReadonlySet<string>;
  readonly target: Target;
}

function printExport(
  name: string,
  routines: readonly PrintedFunction[],
  { names, shared, target }: ModuleContext,
): string {
  const doc = ({ instance: { primitive } }: PrintedFunction): string =>
    `/** ${docOf(primitive)}${primitive.internal ? " @internal" : ""} */`;
  const overloadsOf = ({ instance }: PrintedFunction): readonly Instance[] => names.get(instance.primitive.name) ?? [];
  const implementation = (symbol: string, routine: PrintedFunction): string =>
    `function ${symbol}${printSignature(routine, target, true)} ${braced(printImplementation(routine, overloadsOf(routine), target))}`;
  const isAlone = ({ instance: { primitive } }: PrintedFunction): boolean =>
    names.get(primitive.functor)?.length === 1 && !shared.has(primitive.functor);
  const symbolOf = (routine: PrintedFunction): string =>
    `${routine.instance.primitive.functor}${isAlone(routine) ? "" : `$${routine.instance.to ?? ""}`}`;

  const [first] = routines;
  if (first && routines.length === 1 && symbolOf(first) === name)
    return `${doc(first)}\nexport ${implementation(name, first)}`;
  const own = routines.filter((routine) => routine.instance.primitive.functor === name);
  const lost = Array.from(names.values())
    .flat()
    .filter((one) => one.primitive.name === name && !names.get(name)?.includes(one));
  const hint =
    lost.length > 0 ? `, undefined, ${JSON.stringify(unique(lost.map(({ primitive }) => primitive.functor)))}` : "";
  const failure = `throw noOverload("${first?.instance.type}.${name}", args${hint});`;
  const width = Math.max(
    ...routines.map(({ instance }) => instance.primitive.params.filter((param) => !param.variadic).length),
  );
  const unpack =
    width > 0 ? [`const [${Array.from({ length: width }, (_, position) => `arg${position}`).join(", ")}] = args;`] : [];
  const dispatch = [...unpack, ...routines.map((routine) => printCase(routine, symbolOf(routine), target)), failure];
  return [
    ...own.map((routine) => `${implementation(symbolOf(routine), routine)}\n`),
    ...routines.map((routine) => `${doc(routine)}\nexport function ${name}${printSignature(routine, target, false)};`),
    `export function ${name}(...args: unknown[]): unknown ${braced(dispatch.join("\n"))}`,
  ].join("\n");
}

function parameterType(instance: Instance, param: Parameter, target: Target): string {
  if (param.role === "type") return `{ readonly type: "${instance.to}" }`;
  if (param.role === "array") return ARRAY_CONSTRUCTORS[resolveType(instance, param.of)].name;
  return typeName(typeOfSlot(instance, param), target);
}

export function resultTypeOf(instance: Instance, target: Target): string {
  const { returns } = instance.primitive;
  return typeName(returns && typeOfSlot(instance, returns), target);
}

function printSignature({ instance }: PrintedFunction, target: Target, withDefaults: boolean): string {
  const params = instance.primitive.params.map((param) => {
    const type = parameterType(instance, param, target);
    if (param.default === undefined || !withDefaults) return declareParameter(param, type, param.default !== undefined);
    const value = isBigIntType(typeOfSlot(instance, param)) ? BigInt(Math.trunc(Number(param.default))) : param.default;
    return `${declareParameter(param, type)} = ${printConstant(value)}`;
  });
  return `(${params.join(", ")}): ${resultTypeOf(instance, target)}`;
}

/** The body, after its arguments are brought into range as a typed array would bring them. */
function printImplementation(routine: PrintedFunction, overloads: readonly Instance[], target: Target): string {
  const { instance } = routine;
  const shapeOf = (one: Instance): string =>
    one.primitive.params.map((param) => parameterType(one, param, target)).join();
  const merged = overloads.includes(instance) ? overloads.filter((other) => shapeOf(other) === shapeOf(instance)) : [];
  const preamble = instance.primitive.params.flatMap(
    (_, position) => printConversion(instance, position, merged, target) ?? [],
  );
  return [...preamble, routine.text].join("\n");
}

function printCase({ instance }: PrintedFunction, symbol: string, target: Target): string {
  // The dispatcher's own locals would hide a functor of their name.
  const callee = /^(args|rest|arg\d+)$/.test(symbol) ? `${instance.type}.${symbol}` : symbol;
  const { params } = instance.primitive;
  const fixed = params.filter((param) => !param.variadic);
  const rest = params.find((param) => param.variadic);
  const test = (param: Parameter, value: string): string => {
    if (param.role === "type") return `hasType(${value}, "${instance.to}")`;
    if (param.role === "array") return `isArrayOf(${value}, "${resolveType(instance, param.of)}")`;
    const isGiven = `typeof ${value} === "${parameterType(instance, param, target)}"`;
    return param.default === undefined ? isGiven : `(${value} === undefined || ${isGiven})`;
  };
  const tests = fixed.map((param, position) => test(param, `arg${position}`));
  const values = fixed.map((_, position) => `arg${position}`);
  if (!rest)
    return `if (${[`args.length <= ${fixed.length}`, ...tests].join(" && ")}) return ${callee}(${values.join(", ")});`;
  const call = `${callee}(${[...values, "...rest"].join(", ")})`;
  const body = `if (${[...tests, `rest.every((item) => ${test(rest, "item")})`].join(" && ")}) return ${call};`;
  return braced(`const rest = args.slice(${fixed.length});\n${body}`);
}
