import type { Routine } from "../compile/ir/nodes.js";

/** What tells a routine from all others on its target. Each language joins the parts in its own way. */
export function symbolParts({ instance: { type, primitive, to }, specialization }: Routine): readonly string[] {
  const restCount = specialization && primitive.params.at(-1)?.variadic ? [specialization.restCount] : [];
  const numbers = [...(specialization?.immediates ?? []), ...restCount].map((value) =>
    String(value).replace("-", "minus"),
  );
  return [type, primitive.functor, ...(to ? [to] : []), ...numbers];
}
