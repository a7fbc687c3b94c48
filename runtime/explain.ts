import { decodeBase64 } from "./base64.js";
import { CHOICE, type Choice, forcedTarget, refusals, runsHere } from "./dispatch.js";
import type { TargetSpec } from "./kernel-format.js";
import { whyNotInstalled } from "./native.js";

export interface TargetExplanation {
  /** The target that the function runs on. */
  readonly target: string;
  /** Each target that would be preferred, best first, with why it is not used. */
  readonly better: readonly { readonly target: string; readonly reason: string }[];
}

/** A target of the library, which a function may not have been built for. */
export interface LibraryTarget {
  readonly name: string;
  readonly needsAddon: boolean;
}

/** `library` is best first. `className` is that of the arrays, for an array function. */
export function explainChoice(
  library: readonly LibraryTarget[],
  subject: unknown,
  className?: string,
): TargetExplanation {
  const method: unknown = typeof subject === "function" && Reflect.get(subject, CHOICE);
  if (typeof method !== "function") {
    throw new TypeError(
      "explainTarget: this is not a compiled kernel or an array function of this library. " +
        "A kernel that was not compiled runs on `reference`, which is very slow: use `lanesmith build` or a plug-in.",
    );
  }
  const choice: Choice | undefined = method(className);
  if (!choice) throw new TypeError(`explainTarget: the function does not take ${className}.`);
  const { target } = choice.variant;
  const ranked = inRankOrder(library, choice.candidates.targets);
  const better = ranked
    .slice(0, ranked.indexOf(target))
    .filter((name) => !isIdleTwin(name, choice))
    .map((name) => ({ target: name, reason: reasonAgainst(name, choice, library) }));
  if (choice.overflowedTo) {
    const reason = `The arrays of some calls did not fit in WebAssembly's memory, so those ran on ${choice.overflowedTo}.`;
    better.push({ target, reason });
  }
  return { target, better };
}

/** A target with optional features, such as `avx512+vbmi2`, goes just before the plain one. */
function inRankOrder(library: readonly LibraryTarget[], built: readonly TargetSpec[]): readonly string[] {
  const names = built.map(({ name }) => name);
  const known = library.flatMap(({ name }) => [...names.filter((one) => one.startsWith(`${name}+`)), name]);
  // The module may have been compiled with another version of the library.
  return names.every((name) => known.includes(name)) ? known : names;
}

/** Optional features that the function has no use for would not be better. */
function isIdleTwin(name: string, { candidates: { targets, variants, lacking } }: Choice): boolean {
  const hasNoCode = variants.every(({ target }) => target !== name) && lacking?.[name] === undefined;
  return name.includes("+") && hasNoCode && targets.every((one) => one.name !== name || runsHere(one));
}

function reasonAgainst(name: string, choice: Choice, library: readonly LibraryTarget[]): string {
  const { candidates, pinned, isInstallable } = choice;
  const { targets, variants, lacking } = candidates;
  const position = targets.findIndex((one) => one.name === name);
  const target = targets[position];
  if (!target) {
    const needsAddon = library.some((one) => one.name === name && one.needsAddon);
    if (needsAddon && isInstallable) return whyNotInstalled();
    return `It was not built. Name it in the build's targets${needsAddon ? ", with `lanesmith build`, for a server" : ""}.`;
  }
  const forced = pinned ?? forcedTarget();
  if (position < targets.findIndex((one) => one.name === forced))
    return `${pinned ? "`on`" : "LANESMITH_TARGET"} asks for "${forced}".`;
  if (!runsHere(target)) return target.addon?.obstacle(name) ?? reasonAgainstProbe(target);
  const variant = variants.find((one) => one.target === name);
  if (!variant) return lacking?.[name] ?? "It lacks a primitive that the function needs.";
  const refusal = refusals.get(variant);
  if (refusal) return `The host refused its memory or its code: ${refusal}`;
  return "LANESMITH_TARGET asked for a lower target when the function was first used.";
}

function reasonAgainstProbe({ name, probe = "" }: TargetSpec): string {
  if (typeof WebAssembly === "undefined") return "This host has no WebAssembly.";
  if (WebAssembly.validate(decodeBase64(probe)))
    return `The host refused to compile WebAssembly: ${refusals.get(probe)}`;
  return `This engine lacks its instructions.${name === "relaxed" ? " Node 20 needs --experimental-wasm-relaxed-simd." : ""}`;
}
