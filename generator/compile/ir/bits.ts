import { constant } from "./build.js";
import type { Expression } from "./nodes.js";

const SCRATCH = new DataView(new ArrayBuffer(8));

/** For each type: the one with the same bits, and what the methods of a `DataView` call it. */
export const REINTERPRETED = {
  i32: { to: "f32", accessor: "Int32" },
  f32: { to: "i32", accessor: "Float32" },
  i64: { to: "f64", accessor: "BigInt64" },
  f64: { to: "i64", accessor: "Float64" },
} as const;

export function reinterpretationOf({ type }: Expression): (typeof REINTERPRETED)[keyof typeof REINTERPRETED] {
  if (type === "i32" || type === "f32" || type === "i64" || type === "f64") return REINTERPRETED[type];
  throw new Error(`Internal error: the bits of a ${type}.`);
}

/** An integer's bits as a float, or a float's as an integer. */
export function reinterpret(operand: Expression): Expression {
  const { to, accessor } = reinterpretationOf(operand);
  if (operand.kind !== "constant") return { kind: "reinterpret", type: to, operand };
  if (accessor === "BigInt64") SCRATCH.setBigInt64(0, BigInt(operand.value));
  else SCRATCH[`set${accessor}`](0, Number(operand.value));
  return constant(to, SCRATCH[`get${REINTERPRETED[to].accessor}`](0));
}
