import type * as Kernels from "../kernels/everyday.simd.js";
import { binder, ORDINARY, type Run, type Storage } from "../peers/entrant.js";
import { type Arrays, allocStorage, nameOf } from "../peers/lanesmith.js";
import * as source from "./everyday.simd.js";
import type { Call, Elements, LoopName } from "./workloads.js";

export interface Entrant {
  readonly name: string;
  readonly storage: Storage;
  /** Gives the call that is timed. */
  bind(name: LoopName, call: Call): Run;
}

export const argumentsOf = ({ out, inputs }: Call): readonly (Elements | number)[] => (out ? [out, ...inputs] : inputs);

export function bound(loop: unknown, args: readonly unknown[]): Run {
  if (typeof loop !== "function") throw new Error("An entrant lacks one of the loops.");
  return binder(loop as (...args: unknown[]) => unknown)(...args);
}

export const JAVASCRIPT: Entrant = {
  name: "JavaScript",
  storage: ORDINARY,
  bind: (name, call) => bound(Reflect.get(source, name), argumentsOf(call)),
};

/** Throws if the target cannot run. Each entrant imports the module afresh, so that the engine specializes it. */
export async function compiled(target: string, arrays: Arrays): Promise<Entrant> {
  const kernels: typeof Kernels = await import(`../kernels/everyday.simd.js?${target}-${arrays}`);
  const loops = new Map(Object.entries(kernels).map(([name, kernel]) => [name, kernel.on(target)]));
  return {
    name: nameOf(target, arrays),
    storage: arrays === "alloc" ? allocStorage() : ORDINARY,
    bind: (name, call) => bound(loops.get(name), argumentsOf(call)),
  };
}
