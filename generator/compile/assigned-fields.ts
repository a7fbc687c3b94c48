import { convert, literal } from "./ir/build.js";
import type { ArrayRef, Expression } from "./ir/nodes.js";
import { toFloat } from "./ir/numbers.js";
import type { Kernel } from "./kernels.js";
import type { Lowering } from "./lower/core/lowering.js";
import type { Field, Value } from "./lower/core/values.js";
import { declareCell } from "./lower/data/cells.js";
import type { KernelParameter, Parameter } from "./parameters.js";

/*
 * A kernel that assigns to a number or a boolean in a parameter's object takes one more array. There each such field has
 * two elements: its latest value, and 1 once it has one. The wrapper copies them to the object, even after an error.
 */

export const OUTBOX: KernelParameter = { name: "(assigned fields)", type: "f64" };

/** Lowering has met an assignment to a field that the kernel does not yet report. */
export class AssignsToField extends Error {
  constructor(private readonly field: KernelParameter) {
    super(`Internal error: an assignment to ${field.name} was not planned.`);
  }

  /** The kernel to lower instead. */
  revise(kernel: Kernel): Kernel {
    const { params, assignedFields } = kernel;
    return {
      ...kernel,
      params: assignedFields ? params : [...params, OUTBOX],
      assignedFields: [...(assignedFields ?? []), this.field],
    };
  }
}

/** A field of a parameter, whose value on entry is `value`. */
export function parameterField(
  field: Parameter,
  value: Value,
  { assignedFields = [], node }: Kernel,
  outbox: ArrayRef | undefined,
  lowering: Lowering,
): Field {
  if ("fields" in field || !["number", "int", "boolean"].includes(field.type))
    return { binding: value, origin: "parameter" };
  const position = assignedFields.indexOf(field);
  if (position < 0 || !outbox) {
    const onAssignment = (): never => {
      throw new AssignsToField(field);
    };
    return { binding: value, origin: "parameter", onAssignment };
  }
  const cell = declareCell(
    { name: field.name, declaration: node, isInt: field.type === "int" },
    { value, node },
    lowering,
  );
  const onAssignment = (latest: Expression): void => {
    const number = latest.type === "bool" ? convert(latest, "i32") : latest;
    for (const [offset, stored] of [number, literal(1)].entries())
      lowering.builder.emit({
        kind: "write",
        array: outbox,
        index: literal(2 * position + offset),
        value: toFloat(stored),
      });
  };
  return { binding: cell, origin: "parameter", onAssignment };
}
