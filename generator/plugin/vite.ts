import { resolve } from "node:path";
import { createUnplugin } from "unplugin";
import type { Plugin } from "vite";
import type { PluginOptions } from "./options.js";
import { kernelPlugin } from "./plugin.js";

export type { PluginOptions };

/** Compiles each `.simd.ts` that is imported: in builds, in the development server, and in Vitest. */
export default function lanesmith(options: PluginOptions = {}): Plugin {
  const suspectsOf = new Map<string, readonly string[]>();
  const shared = createUnplugin<PluginOptions, false>((given, meta) =>
    kernelPlugin(given, meta, (id, suspects) => suspectsOf.set(id, suspects)),
  );
  return {
    ...shared.vite(options),
    // Vite's scan sees only the source's imports. It would find the runtime late, bundle again, and reload the page.
    config: () => ({ optimizeDeps: { exclude: ["lanesmith"] } }),
    // Vite forgets the watched files of a module that fails, so its overlay would outlive the fault.
    hotUpdate({ file }) {
      if (Array.from(suspectsOf.values()).flat().includes(resolve(file))) {
        this.environment.hot.send({ type: "full-reload" });
      }
    },
  };
}
