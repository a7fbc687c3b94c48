import type { PartialMessage, Plugin, PluginBuild } from "esbuild";
import { createUnplugin } from "unplugin";
import { sourceLineAt } from "./messages.js";
import type { PluginOptions } from "./options.js";
import { kernelPlugin } from "./plugin.js";

export type { PluginOptions };

/** Compiles each `.simd.ts` that is imported. */
export default function lanesmith(options: PluginOptions = {}): Plugin {
  const { name, setup } = createUnplugin<PluginOptions, false>(kernelPlugin).esbuild(options);
  return { name, setup: (build) => setup(showingSource(build)) };
}

/** esbuild shows the source line only if a message carries it, and unplugin has no field for it. */
function showingSource(build: PluginBuild): PluginBuild {
  return {
    ...build,
    onLoad: (filter, load) =>
      build.onLoad(filter, async (args) => {
        const result = await load(args);
        return result && { ...result, errors: result.errors?.map(withLine), warnings: result.warnings?.map(withLine) };
      }),
  };
}

function withLine(message: PartialMessage): PartialMessage {
  const { file, line, column } = message.location ?? {};
  const lineText = file && line ? sourceLineAt({ file, line }) : undefined;
  if (lineText === undefined) return message;
  return { ...message, location: { file, line, lineText, column: Buffer.byteLength(lineText.slice(0, column)) } };
}
