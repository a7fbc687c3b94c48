import { addressOfSlot } from "../../templates/runtime/array/stage.js";
import type { Parameter, Primitive } from "../model/definitions.js";
import { renderTemplate } from "../render/files.js";
import { laneWiseName } from "./families.js";
import { type LaneWiseFunction, takesArrays } from "./lane-wise.js";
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
}

export function isBuilt({ overloads }: LaneWiseFunction, keysOf: KeysOf): boolean {
  return overloads.every((primitive) => keysOf(laneWiseName(primitive)).length > 0);
}

export function hasKernels({ families }: WholeArrayFunction, keysOf: KeysOf): boolean {
  return Object.entries(families).some(
    ([role, family]) => ["main", "rows", "limbs", "count"].includes(role) && keysOf(family).length > 0,
  );
}

/** What the template of the module needs for its exports. */
export function wrappersOf(plan: ArrayPlan, keysOf: KeysOf): { functions: readonly object[] } {
  const wrapped = [
    ...plan.elementwise.filter((one) => isBuilt(one, keysOf)).map((one) => wrapElementwise(one, plan)),
    ...(keysOf("cast").length > 0 ? [wrapCast(plan)] : []),
    ...plan.whole.filter((one) => hasKernels(one, keysOf)).map(wrapWholeArray),
  ];
  return {
    functions: wrapped.map(({ families, params, shortcut, ...rest }) => ({
      ...rest,
      families: Object.entries(families)
        .flatMap(([role, family]) => (family && keysOf(family).length > 0 ? `${role}: ${family}$kernels` : []))
        .join(", "),
      params: params.join(", "),
      shortcut: shortcut.replace(/^ +/gm, "").trimEnd(),
    })),
  };
}

function describeOverload(primitive: Primitive): object {
  const params = primitive.params.map(({ name, role, of, default: value }) => ({
    name,
    role,
    isOwnType: role === "register" && of === "own",
    default: value,
  }));
  return { family: laneWiseName(primitive), params };
}

/** The wrapper's names for its operands are their positions, which cannot clash with its other names. */
function elementwiseShortcut(params: readonly Pick<Parameter, "role" | "of">[], lookUp: string): string {
  const operands = params.map((param, position) => ({ slot: position + 1, takesArrays: takesArrays(param) }));
  const own = params.flatMap(({ role, of }, position) =>
    role === "register" && of === "own" ? `x${position + 1}` : [],
  );
  const leads = own.length > 0 ? own : [`x${params.findIndex(takesArrays) + 1}`];
  return renderTemplate("array/elementwise.js", {
    lead: leads.reduceRight((otherwise, lead) => `ArrayBuffer.isView(${lead}) ? ${lead} : ${otherwise}`),
    lookUp,
    operands,
    arrays: operands.map(({ slot }) => `array${slot}`).join(", "),
    places: ["resultPlace", ...operands.map(({ slot }) => `place${slot}`)].join(" ?? "),
    resultSlot: addressOfSlot(0),
  });
}

const LOOK_UP = "tag === dispatcher.tag ? dispatcher.recent : dispatcher.lookUp(tag)";

function wrapElementwise({ name, overloads }: LaneWiseFunction, { blend }: ArrayPlan): Wrapped {
  const [{ params }] = overloads;
  return {
    name,
    families: { ...Object.fromEntries(overloads.map(laneWiseName).map((family) => [family, family])), blend },
    implementation: `elementwise(${overloads.map((one) => JSON.stringify(describeOverload(one))).join(", ")})`,
    params: params.map((_, position) => `x${position + 1}`),
    shortcut: elementwiseShortcut(params, LOOK_UP),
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

function wrapWholeArray({ name, families, implementation, params, shortcut }: WholeArrayFunction): Wrapped {
  const names = Object.keys(params).map((param) => param.replace("?", ""));
  const wrapped = { name, families, implementation, params: names };
  if (shortcut?.kind !== "reduce") return { ...wrapped, shortcut: "" };
  const arrays = names.filter((param) => param !== "value");
  const scalars = shortcut.scalars ? `, ${shortcut.scalars}` : "";
  const data = {
    lookUp: LOOK_UP,
    arrays: arrays.map((array, slot) => ({ array, slot })),
    others: arrays.slice(1),
    numbers: names.filter((param) => param === "value"),
    args: `${arrays.join(", ")}${scalars}`,
    places: arrays.map((array) => `${array}Place`).join(" ?? "),
    areResident: arrays.map((array) => `site.holds(${array}Place)`).join(" && "),
    rawArgs: `${arrays.map((array, slot) => `site.place(${slot}, ${array}, ${array}Place), length`).join(", ")}${scalars}`,
    finish: shortcut.finish ?? "",
  };
  return { ...wrapped, shortcut: renderTemplate("array/reduce.js", data) };
}
