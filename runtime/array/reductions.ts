import { describe } from "../arrays.js";
import { type ElementType, holdsBigInt, isFloat, type TypedArray } from "../element-types.js";
import { readArrays, readElements } from "./arguments.js";
import { Blocks } from "./blocks.js";
import type { Fold, Reducing, Search, Statistic } from "./declaration.js";
import type { ArrayKernel } from "./kernel.js";
import { type Options, readOperand, readOptions } from "./operands.js";
import type { Parameter } from "./parameter.js";
import { type Plan, planFor } from "./plan.js";
import { byColumns, type Call, reduceAxes } from "./reduce-axes.js";
import { addressOfSlot, SPARE_SLOT } from "./stage.js";

// The kinds of function that give one value.

/** `whole` gives the value of all the elements. Its kernel plays the `part`, if there is one for the type. */
function reducing(
  declared: Reducing & Pick<Plan, "start">,
  part: string,
  whole: (call: Call, kernel: ArrayKernel, blocks: Blocks) => unknown,
  sideBySide?: typeof byColumns,
): Plan {
  const { start, finish, takesDdof } = declared;
  const allowed: (keyof Options)[] = ["where", "axis", "keepDims", "out"];
  if (takesDdof) allowed.push("ddof");
  if (declared.takesHalves) allowed.push("as");
  const general: Plan["general"] = (dispatcher, args, given) => {
    const options = readOptions(dispatcher, given, allowed);
    const { axis, keepDims, out, ddof = 0 } = options;
    if (typeof ddof !== "number" || Number.isNaN(ddof))
      throw new TypeError(`${dispatcher.name}: \`ddof\` must be a number, not ${describe(ddof)}.`);
    const { lead, operands } = readArrays(dispatcher, declared, args, options.as);
    const { type } = lead;
    const where = options.where === undefined ? undefined : readOperand(dispatcher, "where", options.where, "u8");
    const kernel = dispatcher.find(part, type) ?? dispatcher.kernel("main", type, lead.name);
    const call: Call = {
      dispatcher,
      args,
      options,
      type,
      operands,
      where,
      elements: readElements(dispatcher, declared, args, type),
      finish: (value, count) => (finish ? finish(Number(value), count && Math.max(count - ddof, 0)) : value),
    };
    if (axis !== undefined || keepDims || out !== undefined)
      return reduceAxes(call, resultType(declared, type), sideBySide);
    // Only a function that gives a position has no start, and for that the order matters.
    return whole(
      call,
      kernel,
      new Blocks(dispatcher, [kernel], operands, where, start === undefined ? "row-major" : "memory"),
    );
  };
  return planFor(declared, { general, start, finish });
}

function resultType({ start, gives, givesBigInt }: Reducing & Pick<Plan, "start">, type: ElementType): ElementType {
  if (start === undefined) return "i32";
  if (gives) return gives === "truth" ? "u8" : gives === "count" ? "f64" : type;
  return isFloat(type) || (givesBigInt && holdsBigInt(type)) ? type : "f64";
}

/** WebAssembly gives every 64-bit integer as signed. */
export function asElement(value: unknown, { type }: Parameter): unknown {
  return typeof value === "bigint" && type === "u64" ? BigInt.asUintN(64, value) : value;
}

export function fold(declared: Fold): Plan {
  return lineFold(declared, byColumns);
}

/** A fold without a `columns` kernel. Its bundle need not have the code that calls one. */
export function lineFold(declared: Fold, sideBySide?: typeof byColumns): Plan {
  return reducing(
    declared,
    "limbs",
    ({ dispatcher, type, elements, finish }, kernel, blocks) => {
      const { stage } = blocks;
      const limbs = dispatcher.find("limbs", type) && new BigInt64Array(stage.buffer, addressOfSlot(SPARE_SLOT), 4);
      let [value, exact]: [unknown, bigint] = [kernel.start, 0n];
      const count = blocks.visit((arrays) => {
        if (limbs) {
          kernel.call(stage, [...arrays, limbs]);
          exact += limbs.reduceRight((above, limb) => (above << 32n) + limb);
        } else if (elements) value = asElement(kernel.call(stage, arrays, ...elements, value), kernel.lead);
      });
      return finish(limbs ? exact : value, count);
    },
    sideBySide,
  );
}

export function statistic(declared: Statistic): Plan {
  const { start, state: initial, again } = declared;
  return reducing(
    declared,
    "blocks",
    ({ finish }, kernel, blocks) => {
      const state = new Float64Array(blocks.stage.buffer, addressOfSlot(SPARE_SLOT), initial.length);
      let count = 0;
      const measure = (from: readonly number[]): number => {
        let result = start;
        state.set(from);
        count = blocks.visit((arrays) => {
          result = Number(kernel.call(blocks.stage, [...arrays, state]));
        });
        return result;
      };
      const first = measure(initial);
      const next = again?.(first, state);
      return finish(next ? measure(next) : first, count);
    },
    byColumns,
  );
}

export function search(declared: Search): Plan {
  const { prefers } = declared;
  return reducing(
    declared,
    "main",
    ({ elements }, kernel, blocks) => {
      let [position, best]: [number, number | bigint] = [-1, 0];
      if (!elements) return position;
      blocks.visit((arrays, start, selected) => {
        const index = Number(kernel.call(blocks.stage, arrays, ...elements));
        const found = arrays[0][index];
        if (found !== undefined && (position < 0 || prefers?.(found, best)))
          [position, best] = [start + (selected ? nthSelected(selected, index) : index), found];
        return position >= 0 && !prefers;
      });
      return position;
    },
    byColumns,
  );
}

function nthSelected(mask: TypedArray, n: number): number {
  let position = 0;
  for (let before = n; !mask[position] || before-- > 0; ) position++;
  return position;
}
