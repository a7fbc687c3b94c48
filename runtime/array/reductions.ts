import { describe } from "../arrays.js";
import { type ElementType, holdsBigInt, isFloat, type TypedArray } from "../element-types.js";
import { readArrays, readElements } from "./arguments.js";
import { Blocks, type Reducer } from "./blocks.js";
import type { Fold, Reducing, Search, Statistic } from "./declaration.js";
import type { Dispatcher } from "./function.js";
import type { ArrayKernel } from "./kernel.js";
import { type Options, readOperand, readOptions } from "./operands.js";
import type { Parameter } from "./parameter.js";
import { stageFor } from "./pass.js";
import { type Plan, planFor } from "./plan.js";
import { type Call, reduceAxes } from "./reduce-axes.js";
import { addressOfSlot, SPARE_SLOT } from "./stage.js";

// The kinds of function that give one value.

/** What the kinds' declarations have in common. */
type Declared = Reducing & Pick<Plan, "start"> & { readonly join?: unknown; readonly again?: unknown };

/** `whole` gives the value of all the elements. Its kernel plays the `part`, if there is one for the type. */
function reducing(
  declared: Declared,
  part: string,
  whole: (call: Call, kernel: ArrayKernel, blocks: Blocks) => unknown,
): Plan {
  const { start, finish, takesDdof, join } = declared;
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
      return reduceAxes(call, resultType(declared, type), Boolean(declared.again));
    // Only a function that gives a position has no start, and for that the order matters.
    const isSearch = start === undefined;
    const order = isSearch ? "row-major" : "memory";
    return whole(call, kernel, new Blocks(dispatcher, kernel, operands, where, order, isSearch || Boolean(join)));
  };
  return planFor(declared, { general, start, finish, isAlwaysCut: Boolean(join) && !declared.gives });
}

function resultType({ start, gives, givesBigInt }: Declared, type: ElementType): ElementType {
  if (start === undefined) return "i32";
  if (gives) return gives === "truth" ? "u8" : gives === "count" ? "f64" : type;
  return isFloat(type) || (givesBigInt && holdsBigInt(type)) ? type : "f64";
}

/** WebAssembly gives every 64-bit integer as signed. */
export function asElement(value: unknown, { type }: Parameter): unknown {
  return typeof value === "bigint" && type === "u64" ? BigInt.asUintN(64, value) : value;
}

/** What a `limbs` kernel has added up. */
export function totalOfLimbs(limbs: Iterable<number | bigint>): bigint {
  return [...limbs].reduceRight<bigint>((above, limb) => (above << 32n) + BigInt(limb), 0n);
}

/** A `Fold`, whose `join` may call a kernel of its function. */
type Joining = Omit<Fold, "join"> & { join?(p: unknown, q: unknown, dispatcher: Dispatcher): unknown };

export function fold(declared: Joining): Plan {
  return reducing(declared, "limbs", ({ dispatcher, type, elements, finish }, kernel, blocks) => {
    if (!elements)
      return finish(
        kernel.start,
        blocks.visit(() => false),
      );
    const state = dispatcher.find("limbs", type) && blocks.stage.slot(SPARE_SLOT, "i64", 4);
    const scalars = [...elements, kernel.start];
    let [value, exact]: [unknown, bigint] = [kernel.start, 0n];
    const take: Reducer["take"] = (found, limbs) => {
      if (limbs) exact += totalOfLimbs(limbs);
      else if (blocks.partLength) value = declared.join?.(value, asElement(found, kernel.lead), dispatcher);
      else value = scalars[elements.length] = asElement(found, kernel.lead);
      return declared.gives === "truth" && value !== kernel.start;
    };
    const count = blocks.reduce({ kernel, state, scalars, take });
    return finish(state ? exact : value, count);
  });
}

/** The kind of users' reductions. With `joins`, their `combine` is a kernel too. */
export function formulaFold({ joins, ...declared }: Fold & { readonly joins?: boolean }): Plan {
  const join: Joining["join"] = (p, q, dispatcher) => {
    const kernel = dispatcher.kernel("join", "f64", "combine");
    return kernel.call(stageFor([kernel]), [], p, q);
  };
  return fold(joins ? { ...declared, join } : declared);
}

export function statistic(declared: Statistic): Plan {
  const { start, state: initial, again, join } = declared;
  return reducing(declared, "blocks", ({ type, finish }, kernel, blocks) => {
    const { stage, partLength, tracks } = blocks;
    const state = new Float64Array(stage.buffer, addressOfSlot(SPARE_SLOT), initial.length);
    let count = 0;
    const measure = (from: readonly number[]): number => {
      let [result, joined] = [start, from];
      const take: Reducer["take"] = (found, after) => {
        result = Number(found);
        if (!join || !partLength) return;
        joined = join(joined, Array.from<number | bigint, number>(after ?? [], Number));
        state.set(from);
      };
      state.set(from);
      count = blocks.reduce({ kernel, state, scalars: [], take });
      if (!partLength) return result;
      // With no more elements, the kernel gives the result of the state as it is.
      state.set(joined);
      return Number(kernel.call(stage, [...tracks.map(() => stage.slot(0, type, 0)), state]));
    };
    const first = measure(initial);
    const next = again?.(first, state);
    return finish(next ? measure(next) : first, count);
  });
}

export function search(declared: Search): Plan {
  const { prefers } = declared;
  return reducing(declared, "main", ({ elements }, kernel, blocks) => {
    let [position, best]: [number, number | bigint] = [-1, 0];
    const take: Reducer["take"] = (index, _, block, start, selected) => {
      const found = block[Number(index)];
      if (found !== undefined && (position < 0 || prefers?.(found, best)))
        [position, best] = [start + (selected ? nthSelected(selected, Number(index)) : Number(index)), found];
      return position >= 0 && !prefers;
    };
    if (elements) blocks.reduce({ kernel, state: undefined, scalars: elements, take });
    return position;
  });
}

function nthSelected(mask: TypedArray, n: number): number {
  let position = 0;
  for (let before = n; !mask[position] || before-- > 0; ) position++;
  return position;
}
