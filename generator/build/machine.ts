import { passesProbe } from "../../templates/runtime/dispatch.js";
import type { Machine } from "../select/target-list.js";
import { assembleProbe } from "./wasm.js";

/** The machine that the generator runs on, asked with the same probes that dispatch uses. */
export const THIS_MACHINE: Machine = {
  canBuild: ({ language }) => language !== "c",
  canRun: (target) => target.language !== "wat" || passesProbe(Buffer.from(assembleProbe(target)).toString("base64")),
};
