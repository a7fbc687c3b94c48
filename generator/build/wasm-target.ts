import type { Target } from "../model/definitions.js";
import type { Location } from "../model/diagnostic.js";

/** What Binaryen needs to know of a target. It is plain data, so it can go to another thread. */
export type WasmTarget = Pick<Target, "name" | "features" | "location">;

/** A module whose `run` does something that only this target can. Optimizing would empty it. */
export function probeOf({ probe, location }: Target): { readonly text: string; readonly location: Location } {
  return { text: `(module (func (export "run")\n${probe?.text ?? ""}\n))`, location: probe?.locate(0) ?? location };
}
