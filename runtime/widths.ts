import { bitsOf, ELEMENT_TYPES, type ElementType } from "./element-types.js";
import type { AnyNamespaces } from "./operations.js";

/** The widths of the reference target. The least holds one 64-bit lane. */
export const WIDTHS = [64, 128, 256, 512, 1024] as const;

/** A type that is wider than the whole vector still has one lane. */
export function lanesAtWidth(bits: number, type: ElementType): number {
  return Math.max(1, bits / bitsOf(type));
}

/** Why `withLanes` refuses a count, if it does. */
export function laneCountProblem(type: ElementType, lanes: number): string | undefined {
  const most = 1024 / bitsOf(type);
  const fits = Number.isInteger(lanes) && lanes >= 1 && lanes <= most && (lanes & (lanes - 1)) === 0;
  return fits ? undefined : `\`${type}.withLanes\` takes a power of two from 1 to ${most}, not ${lanes}.`;
}

/** Lends the members of `other` to the namespaces that kernels have imported, while `work` runs. */
export function withMembersOf<R>(other: AnyNamespaces, imported: AnyNamespaces, work: () => R): R {
  const own = ELEMENT_TYPES.map((type) => ({ ...imported[type] }));
  for (const type of ELEMENT_TYPES) Object.assign(imported[type], other[type]);
  try {
    return work();
  } finally {
    for (const members of own) Object.assign(imported[members.type], members);
  }
}

/** Makes the namespaces of each width once, when they are first needed. */
export function byWidth(create: (bits: number) => AnyNamespaces): (bits: number) => AnyNamespaces {
  const made = new Map<number, AnyNamespaces>();
  return (bits) => {
    if (!WIDTHS.some((width) => width === bits)) {
      throw new RangeError(`A width is a power of two from 64 to 1024 bits, not ${bits}.`);
    }
    const namespaces = made.get(bits) ?? create(bits);
    made.set(bits, namespaces);
    return namespaces;
  };
}
