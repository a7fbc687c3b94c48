import { decodeBase64 } from "./base64.js";
import { instantiate } from "./instantiate.js";
import type { KernelSpec, TargetSpec, Variant } from "./kernel-format.js";
import { homeArena } from "./memories.js";

/** What the host threw at each probe or variant that it was given, or "" if nothing. */
export const refusals: Map<string | Variant, string> = /* @__PURE__ */ new Map();

function refusalOf(subject: string | Variant, attempt: () => unknown): string | undefined {
  try {
    if (!refusals.has(subject)) {
      refusals.set(subject, "");
      attempt();
    }
  } catch (thrown) {
    refusals.set(subject, String(thrown));
  }
  return refusals.get(subject);
}

/** The probe is run, not just validated: a content security policy can forbid a module that is valid. */
export function passesProbe(probe: string): boolean {
  return !refusalOf(probe, () => {
    const { run } = new WebAssembly.Instance(new WebAssembly.Module(decodeBase64(probe))).exports;
    if (typeof run === "function") run();
  });
}

/** A host that passed a probe may yet refuse a memory, or any compilation after its start-up. So the variant is tried. */
function refusalOfVariant(name: string, variant: Variant): string | undefined {
  return refusalOf(variant, () => {
    if ("wasm" in variant && !instantiate(name, variant, homeArena())) throw new RangeError("The memory is full");
  });
}

/** The targets of each module that has been loaded. */
export const declaredTargets: Set<readonly TargetSpec[]> = /* @__PURE__ */ new Set();
const EMPTY_MODULE = "AGFzbQEAAAA=";

/** Whether a call may take place in WebAssembly, as far as can be known before one is made. */
export function mayRunWasm(): boolean {
  const forced = forcedTarget();
  const mayRun = ({ name, probe }: TargetSpec): boolean =>
    probe !== undefined && (forced ?? name) === name && passesProbe(probe);
  for (const targets of declaredTargets) if (targets.some(mayRun)) return true;
  return declaredTargets.size === 0 && passesProbe(EMPTY_MODULE);
}

/** `LANESMITH_TARGET`, from the environment or, where there is none, from the global object. */
export function forcedTarget(): string | undefined {
  const host: { process?: { env?: Record<string, string | undefined> }; LANESMITH_TARGET?: string; Math: Math } =
    globalThis;
  try {
    return (host.LANESMITH_TARGET ?? host.process?.env?.LANESMITH_TARGET)?.trim().toLowerCase() || undefined;
  } catch {
    // Deno throws unless the program may read the environment.
    return undefined;
  }
}

export function runsHere({ name, probe, addon }: TargetSpec): boolean {
  return (probe === undefined || passesProbe(probe)) && addon?.obstacle(name) === undefined;
}

function adviceFor({ name, addon }: TargetSpec): string {
  if (addon) return ` ${addon.obstacle(name)}`;
  return name === "relaxed" ? " Node 20 needs --experimental-wasm-relaxed-simd." : "";
}

/** A module built with `--baseline` has nothing to fall back on, and says so at load rather than in some later call. */
export function requireBaseline(source: string, targets: readonly TargetSpec[], baseline: string): void {
  const target = targets.find(({ name }) => name === baseline);
  if (!target || runsHere(target)) return;
  throw new Error(
    `${source} was built with the baseline "${baseline}", which cannot run here. Build it with a lower baseline, or none.${adviceFor(target)}`,
  );
}

/** What dispatch chooses among. */
export type Candidates = Pick<KernelSpec, "name" | "targets" | "variants" | "lacking">;

/** The best variant that runs here or, if a target is forced, that target's or the next one below it. */
export function chooseVariant(
  { name, targets, variants }: Candidates,
  forced: string | undefined,
  source: string,
): Variant {
  const built = targets.map((target) => target.name).join(", ");
  const first = forced === undefined ? 0 : targets.findIndex((target) => target.name === forced);
  const wanted = targets[first];
  const unmet = (problem: string): Error => new Error(`${name}: ${source} asks for "${forced}", ${problem}`);
  if (!wanted) throw unmet(`but the kernel was built for ${built}.`);
  if (forced !== undefined && !runsHere(wanted)) throw unmet(`which cannot run here.${adviceFor(wanted)}`);
  let cause = "";
  for (const target of targets.slice(first)) {
    const variant = variants.find((candidate) => candidate.target === target.name);
    if (!variant || !runsHere(target)) continue;
    const refusal = refusalOfVariant(name, variant);
    if (!refusal) return variant;
    cause = ` ${refusal}`;
    if (target.name === forced) throw unmet(`which cannot run here.${cause}`);
  }
  throw new Error(
    `${name}: none of its targets can run here. It was built for ${built}; add "scalar" to run anywhere.${cause}`,
  );
}

/** What dispatch chose for a function, and from what. */
export interface Choice {
  readonly candidates: Candidates;
  readonly variant: Variant;
  readonly pinned: string | undefined;
  /** `lanesmith native` could add targets. */
  readonly isInstallable?: boolean | undefined;
  /** The target of the calls whose arrays did not fit in WebAssembly's memory. */
  readonly overflowedTo?: string | undefined;
}

/** The key of the method that gives a function's `Choice`, for arrays of the class that it is told. */
export const CHOICE: unique symbol = /* @__PURE__ */ Symbol("choice");
