import { UsageError } from "../model/diagnostic.js";
import { didYouMean, quoted } from "../model/wording.js";
import type { TargetOptions } from "../select/target-plan.js";

/** Globs from the working folder, or regular expressions for the whole path. */
type Patterns = string | RegExp | (string | RegExp)[];

export interface PluginOptions extends TargetOptions {
  /** The kernel files. The default is every `.simd.ts` and `.simd.mts`. */
  readonly include?: Patterns | undefined;
  readonly exclude?: Patterns | undefined;
}

const KEYS: readonly string[] = ["targets", "baseline", "include", "exclude"] satisfies (keyof PluginOptions)[];

/** A bundler's configuration is seldom type-checked. */
export function checkOptions(options: PluginOptions): void {
  // To a bundler, an empty filter means every file.
  if (Array.isArray(options.include) && options.include.length === 0) {
    throw new UsageError("`include` is empty. Name the kernel files, or leave it out.");
  }
  const unknown = Object.keys(options).find((key) => !KEYS.includes(key));
  if (unknown === undefined) return;
  throw new UsageError(`Unknown option \`${unknown}\`.${didYouMean(unknown, KEYS)} Use ${quoted(KEYS, "or")}.`);
}
