import { createUnplugin } from "unplugin";
import type { WebpackPluginInstance } from "webpack";
import type { PluginOptions } from "./options.js";
import { kernelPlugin } from "./plugin.js";

export type { PluginOptions };

/** Compiles each `.simd.ts` that is imported. */
export default function lanesmith(options: PluginOptions = {}): WebpackPluginInstance {
  return createUnplugin<PluginOptions, false>(kernelPlugin).webpack(options);
}
