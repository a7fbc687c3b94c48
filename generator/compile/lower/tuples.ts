import { literal } from "../ir/build.js";
import { refusal } from "../syntax.js";
import { callValue } from "./calls.js";
import { builtinFunction } from "./globals.js";
import { type Argument, type CallSite, type Tuple, type Value, VOID } from "./values.js";

/** `length`, and the methods that unroll into one call for each item. */
export function memberOfTuple(tuple: Tuple, name: string): Value | undefined {
  switch (name) {
    case "length":
      return literal(tuple.items.length);
    case "map":
      return builtinFunction(name, (site) => mapTuple(tuple, site));
    case "forEach":
      return builtinFunction(name, (site) => {
        mapTuple(tuple, site);
        return VOID;
      });
    case "reduce":
      return builtinFunction(name, (site) => reduceTuple(tuple, site));
    default:
      return undefined;
  }
}

function mapTuple(tuple: Tuple, site: CallSite): Tuple {
  return { kind: "tuple", items: tuple.items.map((item, position) => callBack(site, item, literal(position), tuple)) };
}

function reduceTuple(tuple: Tuple, site: CallSite): Value {
  const initial = site.args[1]?.value;
  const first = initial ?? tuple.items[0];
  if (!first) throw refusal(site.node, "call", "`reduce` of an empty tuple needs a value to start from.");
  return tuple.items.reduce(
    (total, item, position) =>
      initial || position > 0 ? callBack(site, total, item, literal(position), tuple) : total,
    first,
  );
}

function callBack({ args: [callback], node, lowering }: CallSite, ...values: readonly Value[]): Value {
  const callee: Argument = callback ?? { value: VOID, node };
  const args = values.map((value) => ({ value, node }));
  return lowering.builder.fix(callValue(callee, { node, args, lowering }));
}
