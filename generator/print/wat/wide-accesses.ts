import { isDeepStrictEqual } from "node:util";
import { numberOf, splitOffset } from "../../compile/ir/build.js";
import type { ArrayRef, Expression, Statement } from "../../compile/ir/nodes.js";

// Neighbouring bytes of one little-endian word, which a C compiler would join into one access and no engine does.

export interface WideAccess {
  readonly array: ArrayRef;
  /** Of its first byte. */
  readonly index: Expression;
  readonly element: "u16" | "u32";
}

interface ByteAccess {
  readonly array: ArrayRef;
  readonly index: Expression;
  /** Where the byte is in the word, in bits. */
  readonly shift: number;
}

/** `a[i] | a[i + 1] << 8 | …`. */
export function wideLoadOf(expression: Expression): WideAccess | undefined {
  const bytes: ByteAccess[] = [];
  for (let rest: Expression | undefined = expression; rest && bytes.length <= 4; ) {
    const joint: (Expression & { kind: "binary" }) | undefined =
      rest.kind === "binary" && rest.operator === "or" ? rest : undefined;
    const { operand, shift } = splitShift(joint?.right ?? rest, "shl");
    if (operand.kind !== "read") return undefined;
    bytes.unshift({ ...operand, shift });
    rest = joint?.left;
  }
  return asOne(bytes);
}

/** `a[i] = x; a[i + 1] = x >> 8; …`, from a position in the list. */
export function wideStoreAt(
  statements: readonly Statement[],
  position: number,
): (WideAccess & { readonly value: Expression; readonly count: number }) | undefined {
  const first = statements[position];
  if (first?.kind !== "write" || first.value.kind !== "variable") return undefined;
  const bytes: ByteAccess[] = [];
  for (const statement of statements.slice(position, position + 4)) {
    if (statement.kind !== "write") break;
    const { operand, shift } = splitShift(statement.value, "shr");
    if (operand !== first.value) break;
    bytes.push({ ...statement, shift });
  }
  const access = asOne(bytes) ?? asOne(bytes.slice(0, 2));
  return access && { ...access, value: first.value, count: access.element === "u16" ? 2 : 4 };
}

function splitShift(value: Expression, operator: "shl" | "shr"): { operand: Expression; shift: number } {
  const shift = value.kind === "binary" && value.operator === operator ? numberOf(value.right) : undefined;
  return value.kind === "binary" && shift !== undefined ? { operand: value.left, shift } : { operand: value, shift: 0 };
}

function asOne(bytes: readonly ByteAccess[]): WideAccess | undefined {
  const [first] = bytes;
  if (first?.array.element !== "u8" || first.array.isClamped || (bytes.length !== 2 && bytes.length !== 4))
    return undefined;
  const start = splitAllOffsets(first.index);
  const isInPlace = ({ array, index, shift }: ByteAccess, position: number): boolean => {
    const { base, offset } = splitAllOffsets(index);
    return (
      array === first.array &&
      shift === 8 * position &&
      offset === start.offset + position &&
      isDeepStrictEqual(base, start.base)
    );
  };
  return bytes.every(isInPlace) ? { ...first, element: bytes.length === 2 ? "u16" : "u32" } : undefined;
}

function splitAllOffsets(index: Expression): ReturnType<typeof splitOffset> {
  const { base, offset } = splitOffset(index);
  if (!base || base === index) return { base, offset };
  const inner = splitAllOffsets(base);
  return { base: inner.base, offset: inner.offset + offset };
}
