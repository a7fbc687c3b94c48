import { resolve } from "node:path";
import { createUnplugin } from "unplugin";
import type { Plugin } from "vite";
import type { PluginOptions } from "./options.js";
import { kernelPlugin } from "./plugin.js";

export type { PluginOptions };

/** Compiles each `.simd.ts` that is imported: in builds, in the development server, and in Vitest. */
export default function lanesmith(options: PluginOptions = {}): Plugin {
  const suspectsOf = new Map<string, readonly string[]>();
  let isUnderTest = false;
  const shared = createUnplugin<PluginOptions, false>((given, meta) =>
    kernelPlugin(given, meta, {
      onOutcome: (id, suspects) => suspectsOf.set(id, suspects),
      isUnderTest: () => isUnderTest,
    }),
  );
  return {
    ...shared.vite(options),
    config: () => ({
      // Vite's scan sees only the source's imports. It would find the runtime late, bundle again, and reload the page.
      optimizeDeps: { exclude: ["lanesmith"] },
      // A build bundles each worker apart, with none of the page's plug-ins.
      worker: { plugins: () => [lanesmith(options)] },
    }),
    configResolved({ plugins }) {
      isUnderTest = plugins.some(({ name }) => name.startsWith("vitest"));
    },
    // Vite forgets the watched files of a module that fails, so its overlay would outlive the fault.
    hotUpdate({ file }) {
      if (Array.from(suspectsOf.values()).flat().includes(resolve(file))) {
        this.environment.hot.send({ type: "full-reload" });
      }
    },
  };
}
