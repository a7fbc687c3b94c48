import { existsSync } from "node:fs";
import type {
  TransformResult,
  UnpluginBuildContext,
  UnpluginContext,
  UnpluginContextMeta,
  UnpluginOptions,
} from "unplugin";
import { startAssembler } from "../build/assembler.js";
import type { Diagnostic } from "../model/diagnostic.js";
import { namedIn } from "../select/target-list.js";
import { combinedError, locatedMessage, plainMessage } from "./messages.js";
import { checkOptions, type PluginOptions } from "./options.js";

type Context = UnpluginBuildContext & UnpluginContext;

const NAME = "lanesmith";

/** Vite adds `?v=` to files of packages. Any other query, such as `?raw`, asks for something else than the module. */
const KERNEL_ID = /\.simd\.m?ts(\?v=\w+)?$/;

/** With these, Vite gives a file's text, its address or a worker's constructor. */
const ASSET_QUERY = /[?&](raw|url|worker|sharedworker)(&|$)/;

/** No line of a compiled module stands for a line of its source. */
const NO_MAPPINGS = { version: 3, sources: [], names: [], mappings: "" };

/** For the bundlers that go on after an error. With no `export`, it draws no complaints about missing ones. */
const FAILED_MODULE = 'throw new Error("This kernel file has errors. See the output of the build.");';

export interface Listener {
  /** Learns the files whose change could mend a module, if any. */
  onOutcome?(id: string, suspects: readonly string[]): void;
  /** Whether the bundler is Vitest. */
  isUnderTest?(): boolean;
}

/** What the plug-ins of all bundlers share. */
export function kernelPlugin(
  options: PluginOptions,
  { framework }: UnpluginContextMeta,
  listener: Listener = {},
): UnpluginOptions {
  checkOptions(options);
  const { include = KERNEL_ID, exclude } = options;
  // A bundler has no closing report, so a target that was asked for by name and is not built gets a warning.
  const namedTargets = namedIn(options.targets);
  const filter = { id: { include, exclude } };

  async function compile(this: Context, id: string): Promise<TransformResult> {
    const file = existsSync(id) ? id : id.replace(/\?[^?]*$/, "");
    // A user's `include` may match these too.
    if (framework === "vite" && ASSET_QUERY.test(id.slice(file.length))) return undefined;
    startAssembler();
    // A project with no kernel yet should not wait for the compiler to load.
    const { compileFiles } = await import("../api/compile.js");
    const { files, diagnostics, inputs } = await compileFiles([{ file, output: file, isImported: true }], options);
    listener.onOutcome?.(id, files.length > 0 ? [] : inputs);
    for (const input of inputs) follow(this, input);
    report(this, framework, diagnostics);
    for (const { target, reason } of files.flatMap(({ targets }) => targets.skipped)) {
      if (namedTargets.includes(target)) this.warn(`Skipped ${target}: ${reason}.`);
    }
    if (!files[0]) return FAILED_MODULE;
    const { module, imports } = files[0];
    const trail = listener.isUnderTest?.() ? imports.map(mention).join("") : "";
    return { code: module.javascript + trail, map: NO_MAPPINGS };
  }

  // Vite blames an error in `transform` on the module itself, also where its position is in an imported file.
  if (framework === "vite") return { name: NAME, enforce: "pre", load: { filter, handler: compile } };
  return {
    name: NAME,
    // The source is read from the disk, so the order matters only to others: ts-loader would type-check our output.
    enforce: framework === "webpack" ? "post" : "pre",
    transform: {
      filter,
      handler(_, id) {
        return compile.call(this, id);
      },
    },
    esbuild: { loader: "js", onLoadFilter: /\.m?ts$/ },
  };
}

/** `vitest related` and `--changed` follow only the imports in a module's code. This one is never run. */
function mention(file: string): string {
  return `\nvoid (() => import(${JSON.stringify(file.replaceAll("\\", "/"))}));`;
}

function follow(context: Context, input: string): void {
  const native = context.getNativeBuildContext?.();
  if (native?.framework === "webpack" && !existsSync(input)) native.loaderContext?.addMissingDependency(input);
  else context.addWatchFile(input);
}

function report(context: Context, framework: string, diagnostics: readonly Diagnostic[]): void {
  const describe = framework === "webpack" ? plainMessage : locatedMessage;
  for (const warning of diagnostics.filter(({ severity }) => severity === "warning")) context.warn(describe(warning));
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  if (framework === "webpack" || framework === "esbuild") for (const fault of errors) context.error(describe(fault));
  else if (errors[0]) throw combinedError(errors[0], errors.slice(1));
}
