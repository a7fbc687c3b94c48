import { readArrays, readElements } from "./arguments.js";
import { Blocks } from "./blocks.js";
import type { Fold, Search, Signature, Statistic } from "./declaration.js";
import type { Dispatcher } from "./function.js";
import type { ArrayKernel } from "./kernel.js";
import { readOperand, readOptions } from "./operands.js";
import type { Parameter } from "./parameter.js";
import { type Plan, planFor } from "./plan.js";
import { addressOfSlot, SPARE_SLOT } from "./stage.js";

// The kinds of function that give one value.

interface Call {
  readonly kernel: ArrayKernel;
  readonly blocks: Blocks;
  /** The `element` arguments, unless no element can equal them. */
  readonly elements: readonly unknown[] | undefined;
}

function readCall(
  dispatcher: Dispatcher,
  signature: Signature,
  args: readonly unknown[],
  options: unknown,
  part: string,
  order: "memory" | "row-major" = "memory",
): Call {
  const given = readOptions(dispatcher, options, ["where"]).where;
  const { lead, operands } = readArrays(dispatcher, signature, args);
  const where = given === undefined ? undefined : readOperand(dispatcher, "where", given, "u8");
  const kernel = dispatcher.find(part, lead.type) ?? dispatcher.kernel("main", lead.type, lead.name);
  const blocks = new Blocks(dispatcher, [kernel], operands, where, order);
  return { kernel, blocks, elements: readElements(dispatcher, signature, args, lead.type) };
}

/** WebAssembly gives every 64-bit integer as signed. */
export function asElement(value: unknown, { type }: Parameter): unknown {
  return typeof value === "bigint" && type === "u64" ? BigInt.asUintN(64, value) : value;
}

export function fold(declared: Fold): Plan {
  const { start, finish } = declared;
  const general: Plan["general"] = (dispatcher, args, options) => {
    const { kernel, blocks, elements } = readCall(dispatcher, declared, args, options, "limbs");
    const { stage } = blocks;
    const { lead } = kernel;
    const limbs = dispatcher.find("limbs", lead.type) && new BigInt64Array(stage.buffer, addressOfSlot(SPARE_SLOT), 4);
    let [value, exact]: [unknown, bigint] = [kernel.start, 0n];
    const count = blocks.visit((arrays) => {
      if (limbs) {
        kernel.call(stage, [...arrays, limbs]);
        exact += limbs.reduceRight((above, limb) => (above << 32n) + limb);
      } else if (elements) value = asElement(kernel.call(stage, arrays, ...elements, value), lead);
    });
    const total = limbs ? exact : value;
    return finish ? finish(Number(total), count) : total;
  };
  return planFor(declared, { general, start, finish });
}

export function statistic(declared: Statistic): Plan {
  const { start, state: initial, again } = declared;
  const general: Plan["general"] = (dispatcher, args, options) => {
    const { kernel, blocks } = readCall(dispatcher, declared, args, options, "blocks");
    const state = new Float64Array(blocks.stage.buffer, addressOfSlot(SPARE_SLOT), initial.length);
    const measure = (from: readonly number[]): number => {
      let result = start;
      state.set(from);
      blocks.visit((arrays) => {
        result = Number(kernel.call(blocks.stage, [...arrays, state]));
      });
      return result;
    };
    const first = measure(initial);
    const next = again?.(first, state);
    return next ? measure(next) : first;
  };
  return planFor(declared, { general, start });
}

export function search(declared: Search): Plan {
  const { prefers } = declared;
  const general: Plan["general"] = (dispatcher, args, options) => {
    const { kernel, blocks, elements } = readCall(dispatcher, declared, args, options, "main", "row-major");
    let [position, best]: [number, number | bigint] = [-1, 0];
    if (!elements) return position;
    blocks.visit((arrays, positionOf) => {
      const index = Number(kernel.call(blocks.stage, arrays, ...elements));
      const found = arrays[0][index];
      if (found !== undefined && (position < 0 || prefers?.(found, best)))
        [position, best] = [positionOf(index), found];
      return position >= 0 && !prefers;
    });
    return position;
  };
  return planFor(declared, { general });
}
