import { addressOfSlot } from "../../templates/runtime/array/stage.js";
import { groupBy } from "../model/collections.js";
import type { Parameter, Primitive } from "../model/definitions.js";
import { renderTemplate } from "../render/files.js";
import { laneWiseName } from "./families.js";
import { isOwnType, type LaneWiseFunction, takesArrays } from "./lane-wise.js";
import type { ArrayPlan } from "./plan.js";
import type { WholeArrayFunction } from "./whole-array.js";

/** The members of a family that were compiled. */
export type KeysOf = (family: string) => readonly string[];

interface Wrapped {
  readonly name: string;
  readonly families: Readonly<Record<string, string | undefined>>;
  readonly implementation: string;
  readonly params: readonly string[];
  /** Statements that finish the simplest calls, and leave the others to the implementation. */
  readonly shortcut: string;
  /** Its kernels take so long that a wrapper which other functions use too costs it nothing. */
  readonly isSlow?: boolean;
}

export function isBuilt({ overloads }: LaneWiseFunction, keysOf: KeysOf): boolean {
  return overloads.every((primitive) => keysOf(laneWiseName(primitive)).length > 0);
}

export function hasKernels({ families }: WholeArrayFunction, keysOf: KeysOf): boolean {
  return keysOf(families.main ?? "").length + keysOf(families.parts ?? "").length > 0;
}

/** What the template of the module needs for its exports. */
export function wrappersOf(
  plan: ArrayPlan,
  keysOf: KeysOf,
): { functions: readonly object[]; wrappers: readonly object[] } {
  const wrapped = [
    ...plan.elementwise.filter((one) => isBuilt(one, keysOf)).map((one) => wrapElementwise(one, plan)),
    ...(keysOf("cast").length > 0 ? [wrapCast(plan)] : []),
    ...plan.whole.filter((one) => hasKernels(one, keysOf)).map((one) => wrapWholeArray(one, keysOf)),
  ];
  const groups = Array.from(groupBy(wrapped, (one) => (one.isSlow ? one.shortcut : one)).values());
  const describe = ({ name, families, implementation }: Wrapped, wrapper: string): object => {
    const built = Object.entries(families).filter(([, family]) => family && keysOf(family).length > 0);
    return {
      name,
      wrapper,
      implementation,
      families: built.map(([role, family]) => `${role}: ${family}$kernels`).join(", "),
    };
  };
  return {
    functions: groups.flatMap((group) => group.map((one) => describe(one, group[0].name))),
    wrappers: groups.map(([{ name, params, shortcut }]) => ({
      name,
      params: params.join(", "),
      shortcut: shortcut.replace(/^ +/gm, "").trimEnd(),
    })),
  };
}

function describeOverload(primitive: Primitive): object {
  const params = primitive.params.map(({ name, role, of, default: value }) => ({
    name,
    role,
    isOwnType: isOwnType({ role, of }),
    default: value,
  }));
  return { family: laneWiseName(primitive), params };
}

/** The wrapper's names for its operands are their positions, which cannot clash with its other names. */
function elementwiseShortcut(params: readonly Pick<Parameter, "role" | "of">[], lookUp: string): string {
  const operands = params.map((param, position) => ({ slot: position + 1, takesArrays: takesArrays(param) }));
  const own = params.flatMap((param, position) => (isOwnType(param) && takesArrays(param) ? `x${position + 1}` : []));
  // Only `out` can tell the type, and the implementation sees to that.
  if (own.length === 0 && params.some(isOwnType)) return "";
  const leads = own.length > 0 ? own : [`x${params.findIndex(takesArrays) + 1}`];
  return renderTemplate("array/elementwise.js", {
    lead: leads.reduceRight((otherwise, lead) => `typeof ${lead} === "object" ? ${lead} : ${otherwise}`),
    lookUp,
    operands,
    arrays: operands.map(({ slot }) => `array${slot}`).join(", "),
    places: ["resultPlace", ...operands.map(({ slot }) => `place${slot}`)].join(" ?? "),
    resultSlot: addressOfSlot(0),
  });
}

const LOOK_UP = "tag === dispatcher.tag ? dispatcher.recent : dispatcher.lookUp(tag)";

function wrapElementwise({ name, overloads }: LaneWiseFunction, { blend }: ArrayPlan): Wrapped {
  const [{ params, tolerance }] = overloads;
  const generalFirst = overloads.toReversed().map((one) => JSON.stringify(describeOverload(one)));
  return {
    name,
    families: { ...Object.fromEntries(overloads.map(laneWiseName).map((family) => [family, family])), blend },
    implementation: `elementwise(${generalFirst.join(", ")})`,
    params: params.map((_, position) => `x${position + 1}`),
    shortcut: overloads
      .map((one, position) =>
        elementwiseShortcut(
          one.params,
          position === 0 ? LOOK_UP : `dispatcher.find("${laneWiseName(one)}", typeOfTag(tag))`,
        ),
      )
      .join(""),
    isSlow: typeof tolerance === "object",
  };
}

function wrapCast({ blend }: ArrayPlan): Wrapped {
  return {
    name: "cast",
    families: { cast: "cast", blend },
    implementation: "conversion",
    params: ["x1", "type"],
    shortcut: elementwiseShortcut([{ role: "register", of: "own" }], "dispatcher.lookUpCast(tag, type)"),
  };
}

function wrapWholeArray(
  { name, families, implementation, params, shortcut }: WholeArrayFunction,
  keysOf: KeysOf,
): Wrapped {
  const names = Object.keys(params).map((param) => param.replace("?", ""));
  // The shortcut is written for the first family, which a package of 64-bit integers alone may lack.
  const [first = ""] = Object.values(families);
  if (keysOf(first).length === 0) return { name, families, implementation, params: names, shortcut: "" };
  const { arrays, size, result = "found", counts = false, givesPosition = false } = shortcut;
  const scalars = shortcut.scalars ? `, ${shortcut.scalars}` : "";
  const inputs = arrays.map((array, position) => ({ array, slot: position + (size ? 1 : 0) }));
  const values = names.filter((param) => !arrays.includes(param));
  const elements = values.map((param) => `kernel.lead.accepts(${param})`);
  const raw = inputs.map(
    ({ array, slot }) => `site.place(${slot}, ${array}, ${array}Place), ${size ? `${array}Length` : "length"}`,
  );
  const data = {
    lookUp: LOOK_UP,
    lead: arrays[0],
    inputs,
    arrays: arrays.join(", "),
    values,
    givesPosition,
    others: arrays.slice(1),
    guards: shortcut.guard ? [shortcut.guard] : elements,
    args: `${arrays.join(", ")}${scalars}`,
    rawArgs: `${raw.join(", ")}${scalars}`,
    places: arrays.map((array) => `${array}Place`).join(" ?? "),
    areResident: arrays.map((array) => `site.holds(${array}Place)`).join(" && "),
    longest: `Math.max(size, ${arrays.map((array) => `${array}Length`).join(", ")})`,
    resultSlot: addressOfSlot(0),
    size,
    counts,
    result,
  };
  const code = renderTemplate(size ? "array/sequence.js" : "array/reduce.js", data);
  return { name, families, implementation, params: names, shortcut: code };
}
