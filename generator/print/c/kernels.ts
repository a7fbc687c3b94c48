import type { ArrayRef, KernelFunction, Variable } from "../../compile/ir/nodes.js";
import { arrayUseOf, routinesUsedBy } from "../../compile/ir/usage.js";
import { forEachExpression } from "../../compile/ir/walk.js";
import type { Target } from "../../model/definitions.js";
import { type BoundaryType, boundaryTypeOf } from "./boundary-types.js";
import { printString, scalarTypeName } from "./literals.js";
import { globalName, lengthName, localName } from "./names.js";
import { handWritten, printIncludes } from "./preamble.js";
import { printRoutine } from "./routines.js";
import { braced, type Exits, StatementPrinter } from "./statements.js";
import type { CUnit } from "./unit.js";

/** The statements through which a value that is not an array enters a kernel, and leaves it. `type` is C's. */
export interface Boundary {
  receive(type: string, name: string, arg: string, member: BoundaryType): readonly string[];
  give(type: string, value: string, member: BoundaryType): readonly string[];
}

const BY_VALUE: Boundary = {
  receive: (type, name, arg, member) => [`LS_UNUSED ${type} ${name} = ${arg}.as_${member};`],
  give: (_, value, member) => [`ls_result->as_${member} = ${value};`],
};

/** The one symbol that a target's unit defines for others. */
export function kernelTableName(target: Target): string {
  return globalName(target, "kernels");
}

/** The translation unit that holds all kernels of one target. */
export function printKernelUnit(kernels: readonly KernelFunction[], unit: CUnit, boundary = BY_VALUE): string {
  const { target } = unit;
  const symbolOf = ({ name }: KernelFunction, position: number): string =>
    globalName(target, `kernel${position + 1}_${name.replace(/\W/g, "_")}`);
  const functions = [
    ...routinesUsedBy(kernels).map((routine) => printRoutine(routine, unit)),
    ...kernels.map((kernel, position) => printKernel(kernel, symbolOf(kernel, position), unit, boundary)),
  ];
  const entries = kernels.map((kernel, position) => printEntry(kernel, symbolOf(kernel, position), unit));
  const table = `${braced(`const ls_kernel ${kernelTableName(target)}[] =`, [...entries, "{0},"])};`;
  const preamble = [printIncludes(target), handWritten("scalar.h"), handWritten("kernel.h")];
  return `${[...preamble, ...unit.declarations(functions), ...functions, table].join("\n\n")}\n`;
}

function printKernel(kernel: KernelFunction, symbol: string, unit: CUnit, boundary: Boundary): string {
  const give = (value: string): readonly string[] =>
    boundary.give(unit.typeName(kernel.result), value, boundaryTypeOf(kernel.result));
  const exits: Exits = {
    returning: (value) => [...(value === undefined ? [] : give(value)), "return NULL;"].join("\n"),
    failing(failure, values = []) {
      const memberAt = (position: number): string => boundaryTypeOf(failure.shown?.[position]?.type);
      const shown = values.map((value, position) => `ls_result[${position}].as_${memberAt(position)} = ${value};`);
      return [...shown, `return &${unit.failureName(failure)};`].join("\n");
    },
  };
  const { written } = arrayUseOf(kernel.statements);
  const unpack = (param: Variable | ArrayRef, position: number): readonly string[] => {
    const [name, arg] = [localName(param.name), `ls_args[${position}]`];
    if (param.kind === "variable")
      return boundary.receive(unit.typeName(param.type), name, arg, boundaryTypeOf(param.type));
    return [
      `LS_UNUSED ${written.has(param) ? "" : "const "}${scalarTypeName(param.element)} *const ${name} = ${arg}.data;`,
      `LS_UNUSED const int32_t ${lengthName(param)} = ${arg}.length;`,
    ];
  };
  return braced(`LS_KERNEL(${symbol})`, [
    ...kernel.params.flatMap(unpack),
    ...(asksIfShared(kernel) ? [`const bool ls_is_shared = ls_args[${kernel.params.length}].as_boolean;`] : []),
    ...new StatementPrinter(kernel, unit, exits).print(),
  ]);
}

function asksIfShared({ statements }: KernelFunction): boolean {
  let asks = false;
  forEachExpression(statements, ({ kind }) => {
    asks ||= kind === "shared";
  });
  return asks;
}

function printEntry(kernel: KernelFunction, symbol: string, unit: CUnit): string {
  const types = kernel.params.map((one) => `LS_${one.kind === "array" ? one.element : boundaryTypeOf(one.type)}`);
  const params = types.length > 0 ? `(const ls_type[]){${types.join(", ")}}` : "NULL";
  const fields = [printString(kernel.name), symbol, unit.needsTrap(kernel), `LS_${boundaryTypeOf(kernel.result)}`];
  return `{${[...fields, types.length, params, asksIfShared(kernel)].join(", ")}},`;
}
