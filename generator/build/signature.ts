import { classNameOf } from "../compile/ir/arrays.js";
import { type Kernel, signatureOf } from "../compile/kernels.js";
import { isScalarName, type KernelParameter, localOf, type Parameter } from "../compile/parameters.js";

// How a compiled kernel's wrapper takes its arguments, and how its declaration describes them.

export interface Entry {
  readonly locals: string;
  /** Statements that read each field once, and fill in the defaults. */
  readonly prelude: readonly string[];
}

/** `defaults` has the JavaScript for each of the kernel's `params` that has a default. */
export function printEntry(kernel: Kernel, defaults: readonly (string | undefined)[]): Entry {
  const { params } = kernel;
  const prepare = (parameter: Parameter): readonly string[] => {
    const local = localOf(parameter);
    if ("fields" in parameter) {
      return Array.from(parameter.fields).flatMap(([key, field]) => [
        `let ${localOf(field)} = ${local}?.[${JSON.stringify(key)}];`,
        ...prepare(field),
      ]);
    }
    const initial = defaults[params.indexOf(parameter)];
    return initial === undefined ? [] : [`if (${local} === undefined) ${local} = ${guarded(initial, params)};`];
  };
  const signature = signatureOf(kernel);
  // A default keeps the function's `length` as it is in the source.
  const locals = signature.map((one) => `${localOf(one)}${one.initializer ? " = undefined" : ""}`);
  return { locals: locals.join(", "), prelude: signature.flatMap(prepare) };
}

/** A default is computed before the arguments are checked, so it must not throw on a wrong one, which the check names. */
function guarded(initial: string, params: readonly KernelParameter[]): string {
  const words = initial.split(/[^\p{ID_Continue}$]/u);
  const tests = params
    .filter((param) => words.includes(localOf(param)))
    .map((param) =>
      isScalarName(param.type)
        ? `typeof ${localOf(param)} === "${declaredType(param)}"`
        : `typeof ${localOf(param)}?.length === "number"`,
    );
  return tests.length > 0 ? `${tests.join(" && ")} ? ${initial} : undefined` : initial;
}

export function printParameterTypes(kernel: Kernel): string {
  const signature = signatureOf(kernel);
  const lastRequired = signature.findLastIndex(({ initializer }) => !initializer);
  const declare = (parameter: Parameter, position: number): string =>
    position > lastRequired
      ? `${parameter.name}?: ${printType(parameter)}`
      : `${parameter.name}: ${printType(parameter)}${parameter.initializer ? " | undefined" : ""}`;
  return signature.map(declare).join(", ");
}

function printType(parameter: Parameter): string {
  if (!("fields" in parameter)) return declaredType(parameter);
  const keyOf = (key: string): string => (/^[a-z_$][\w$]*$/i.test(key) ? key : JSON.stringify(key));
  const members = [
    ...Array.from(parameter.fields, ([key, one]) => `${keyOf(key)}${one.initializer ? "?" : ""}: ${printType(one)}`),
    ...Array.from(parameter.omitted.keys(), (key) => `${keyOf(key)}?: unknown`),
  ];
  return `{ ${members.join("; ")} }`;
}

export function declaredType({ type, isClamped }: Pick<KernelParameter, "type" | "isClamped">): string {
  return type === "int" ? "number" : isScalarName(type) ? type : classNameOf({ element: type, isClamped });
}
