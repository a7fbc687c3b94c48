import { OUTBOX } from "../compile/assigned-fields.js";
import { classNameOf } from "../compile/ir/arrays.js";
import { type Kernel, signatureOf } from "../compile/kernels.js";
import {
  isScalarName,
  type KernelParameter,
  localOf,
  type ObjectParameter,
  type Parameter,
} from "../compile/parameters.js";

// How a compiled kernel's wrapper takes its arguments, and how its declaration describes them.

export interface Entry {
  readonly locals: string;
  /** Statements that read each field once, and fill in the defaults. */
  readonly prelude: readonly string[];
  /** Statements that give the objects what the kernel assigned to their fields. */
  readonly epilogue: readonly string[];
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
    if (parameter.isHalves) {
      const bits = `new Uint16Array(${local}.buffer, ${local}.byteOffset, ${local}.length)`;
      return [`if (${local}?.[Symbol.toStringTag] === "Float16Array") ${local} = ${bits};`];
    }
    const initial = defaults[params.indexOf(parameter)];
    return initial === undefined ? [] : [`if (${local} === undefined) ${local} = ${guarded(initial, params)};`];
  };
  const signature = signatureOf(kernel);
  // A default keeps the function's `length` as it is in the source.
  const locals = signature.map((one) => `${localOf(one)}${one.initializer ? " = undefined" : ""}`);
  const { before, after } = printAssignments(kernel);
  return { locals: locals.join(", "), prelude: [...signature.flatMap(prepare), ...before], epilogue: after };
}

function objectsIn(parameter: Parameter): readonly ObjectParameter[] {
  return "fields" in parameter ? [parameter, ...[...parameter.fields.values()].flatMap(objectsIn)] : [];
}

function printAssignments(kernel: Kernel): { readonly before: readonly string[]; readonly after: readonly string[] } {
  const { name, assignedFields = [] } = kernel;
  const [objects, outbox] = [signatureOf(kernel).flatMap(objectsIn), localOf(OUTBOX)];
  const before = assignedFields.length > 0 ? [`const ${outbox} = new Float64Array(${2 * assignedFields.length});`] : [];
  const after: string[] = [];
  for (const owner of objects) {
    for (const [key, field] of owner.fields) {
      if ("fields" in field || !assignedFields.includes(field)) continue;
      const at = 2 * assignedFields.indexOf(field);
      const value = `${outbox}[${at}]${field.type === "boolean" ? " !== 0" : ""}`;
      after.push(`if (${outbox}[${at + 1}]) ${localOf(owner)}[${JSON.stringify(key)}] = ${value};`);
      // Through the other name, the kernel would still see the field's first value.
      for (const other of objects.filter((one) => one !== owner && one.fields.has(key))) {
        const message = `${name}: \`${owner.name}\` and \`${other.name}\` must be different objects, since it assigns to \`${field.name}\`.`;
        before.push(
          `if (${localOf(owner)} && ${localOf(owner)} === ${localOf(other)}) throw new TypeError(${JSON.stringify(message)});`,
        );
      }
    }
  }
  return { before, after };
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
  if (!("fields" in parameter)) return parameter.isHalves ? "Float16Array | Uint16Array" : declaredType(parameter);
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
