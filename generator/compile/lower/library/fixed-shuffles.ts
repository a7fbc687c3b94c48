import { lanesAtWidth } from "../../../../runtime/widths.js";
import { present } from "../../../model/collections.js";
import { bitsOf } from "../../../model/element-types.js";
import { literal, numberOf } from "../../ir/build.js";
import { refusal } from "../../source/syntax.js";
import { type Argument, type CallSite, isExpression, type Value } from "../core/values.js";
import { callOnRegisters } from "./fixed-calls.js";
import { asFixedVector, type FixedNamespace, fixedVector } from "./fixed-values.js";
import { builtinFunction, expectArguments } from "./globals.js";

/** What only a namespace from `withLanes` has. Each takes constant lanes from some vectors. */
export function shuffleNamed(name: string, { element, bits }: FixedNamespace): Value | undefined {
  const lanes = lanesAtWidth(bits, element);
  const label = `${element}.withLanes(${lanes}).${name}`;

  const expectVector = ({ value, node }: Argument, width = bits): Value => {
    const vector = asFixedVector(value);
    if (vector?.bits === width && vector.parts[0].type === `register<${element}>`) return value;
    throw refusal(node, "type", `\`${label}\` takes vectors of \`${element}.withLanes(${width / bitsOf(element)})\`.`);
  };
  const expectItems = ({ value, node }: Argument, what: string): Argument[] => {
    if (value.kind === "tuple" && value.items.length === lanes)
      return value.items.map((item) => ({ value: item, node }));
    throw refusal(node, "call", `\`${label}\` takes a tuple of ${lanes} ${what}.`);
  };
  /** The lanes that `sources` name among those of `a` and then `b`, which have `width` bits each. */
  const pick = (site: CallSite, width: number, a: Value, b: Value, sources: readonly number[]): Value => {
    const items = sources.map((source) => literal(source));
    const args = [a, b, { kind: "tuple", items } as const].map((value) => ({ value, node: site.node }));
    const parts = callOnRegisters("fixed shuffle", element, width, { ...site, args });
    if (parts?.kind === "tuple")
      return site.lowering.builder.fix(fixedVector(sources.length * bitsOf(element), parts.items));
    throw refusal(site.node, "call", `This library is older than \`${name}\`. Generate it again.`);
  };
  const run = (length: number, sourceOf: (lane: number) => number): number[] =>
    Array.from({ length }, (_, lane) => sourceOf(lane));

  const calls: Readonly<Record<string, (site: CallSite) => Value>> = {
    shuffle(site) {
      const [a, b, indexes] = site.args;
      if (!a || !b || !indexes || site.args.length > 3)
        throw refusal(site.node, "call", `\`${label}\` takes two vectors and a tuple of indexes.`);
      const sources = expectItems(indexes, "indexes").map(({ value, node }) => {
        const index = isExpression(value) ? numberOf(value) : undefined;
        if (index !== undefined && Number.isInteger(index) && index >= 0 && index < 2 * lanes) return index;
        if (index === undefined && isExpression(value) && site.lowering.unrollFor(value)) return 0;
        throw refusal(
          node,
          "not-constant",
          `An index of \`${label}\` is a constant from 0 to ${2 * lanes - 1}. For others, use \`permute\`.`,
        );
      });
      return pick(site, bits, expectVector(a), expectVector(b), sources);
    },
    split(site) {
      const items = expectArguments(label, 1, site).flatMap((arg) => {
        const v = expectVector(arg);
        return [0, lanes / 2].map((start) =>
          pick(
            site,
            bits,
            v,
            v,
            run(lanes / 2, (lane) => start + lane),
          ),
        );
      });
      return { kind: "tuple", items };
    },
    join(site) {
      const [low, high] = expectArguments(label, 2, site).map((arg) => expectVector(arg, bits / 2));
      return pick(
        site,
        bits / 2,
        present(low, "a half"),
        present(high, "a half"),
        run(lanes, (lane) => lane),
      );
    },
    // Each round interleaves the first half of the rows with the second, which moves one bit of an index to the other.
    transpose(site) {
      let rows = expectArguments(label, 1, site).flatMap((arg) =>
        expectItems(arg, "rows").map((row) => expectVector(row)),
      );
      for (let size = 1; size < lanes; size *= 2) {
        rows = rows.map((_, row, all) => {
          const [a, b] = [0, lanes / 2].map((start) => all[start + (row >> 1)]);
          const sources = run(lanes, (lane) => (row & 1) * (lanes / 2) + (lane >> 1) + (lane & 1) * lanes);
          return pick(site, bits, present(a, "a row"), present(b, "a row"), sources);
        });
      }
      return { kind: "tuple", items: rows };
    },
  };
  const call = Object.hasOwn(calls, name) ? calls[name] : undefined;
  return (
    call &&
    builtinFunction(label, (site) => {
      if (lanes > 1 || name === "shuffle" || name === "transpose") return call(site);
      throw refusal(site.node, "call", "A vector of one lane has no halves.");
    })
  );
}
