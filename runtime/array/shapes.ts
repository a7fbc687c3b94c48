import { type Caller, type Operand, rowMajor } from "./operands.js";

function describeShape({ name, kind, shape }: Operand): string {
  return `${name.includes(" ") ? name : `\`${name}\``} has ${kind === "array" ? `length ${shape[0]}` : `shape [${shape.join(", ")}]`}`;
}

export function mismatch(caller: Caller, problem: string, a: Operand, b: Operand): RangeError {
  return new RangeError(`${caller.name}: ${problem}: ${describeShape(a)}, and ${describeShape(b)}.`);
}

/** The shape that the operands broadcast to, by NumPy's rule. Without any view, lengths must simply be equal. */
export function commonShape(caller: Caller, operands: readonly Operand[]): readonly number[] {
  if (operands.every(({ kind }) => kind !== "view")) {
    let first: Operand | undefined;
    for (const operand of operands) {
      if (operand.kind === "scalar") continue;
      first ??= operand;
      if (operand.shape[0] !== first.shape[0]) throw mismatch(caller, "the lengths differ", first, operand);
    }
    return first?.shape ?? [];
  }
  const rank = Math.max(...operands.map(({ shape }) => shape.length));
  return Array.from({ length: rank }, (_, axis) => {
    const lengthOf = ({ shape }: Operand): number => shape[axis + shape.length - rank] ?? 1;
    const [first, ...others] = operands.filter((operand) => lengthOf(operand) !== 1);
    const odd = first && others.find((other) => lengthOf(other) !== lengthOf(first));
    if (odd) throw mismatch(caller, "the shapes do not broadcast", first, odd);
    return first ? lengthOf(first) : 1;
  });
}

/** An operand's stride along an axis of the common shape: 0 where it is repeated. */
export function stepOf({ shape, stride }: Operand, axis: number, rank: number): number {
  const own = axis + shape.length - rank;
  return (shape[own] ?? 1) === 1 ? 0 : (stride[own] ?? 0);
}

/** The axes from the innermost in memory. The first operand that moves along both of two axes decides their order. */
export function memoryOrder(shape: readonly number[], operands: readonly Operand[]): number[] {
  const compare = (p: number, q: number): number => {
    for (const operand of operands) {
      const [a, b] = [stepOf(operand, p, shape.length), stepOf(operand, q, shape.length)];
      if (a !== 0 && b !== 0) return Math.abs(a) - Math.abs(b);
    }
    return 0;
  };
  // Pairs that nobody orders make the comparison intransitive, which `sort` does not allow.
  const order: number[] = [];
  for (const axis of rowMajor(shape)) {
    let position = order.length;
    for (let other = order.length - 1; other >= 0; other--) {
      const sign = compare(axis, order[other] ?? axis);
      if (sign > 0) break;
      if (sign < 0) position = other;
    }
    order.splice(position, 0, axis);
  }
  return order;
}
