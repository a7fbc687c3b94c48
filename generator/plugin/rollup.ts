import type { Plugin } from "rollup";
import { createUnplugin } from "unplugin";
import type { PluginOptions } from "./options.js";
import { kernelPlugin } from "./plugin.js";

export type { PluginOptions };

/** Compiles each `.simd.ts` that is imported. */
export default function lanesmith(options: PluginOptions = {}): Plugin {
  return createUnplugin<PluginOptions, false>(kernelPlugin).rollup(options);
}
