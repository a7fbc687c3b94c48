import type { KernelSpec, TargetSpec, Variant } from "./kernel-format.js";

export function decodeBase64(text: string): Uint8Array<ArrayBuffer> {
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = characters.charCodeAt(i);
  return bytes;
}

const probed = new Map<string, boolean>();

/** The probe is run, not just validated: a content security policy can forbid a module that is valid. */
export function passesProbe(probe: string): boolean {
  let passes = probed.get(probe);
  if (passes === undefined) {
    try {
      const { run } = new WebAssembly.Instance(new WebAssembly.Module(decodeBase64(probe))).exports;
      passes = typeof run === "function" && run() === undefined;
    } catch {
      passes = false;
    }
    probed.set(probe, passes);
  }
  return passes;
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

function runsHere({ name, probe, addon }: TargetSpec): boolean {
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

/** The best variant that runs here or, if a target is forced, that target's or the next one below it. */
export function chooseVariant(
  { name, targets, variants }: Pick<KernelSpec, "name" | "targets" | "variants">,
  forced: string | undefined,
  source: string,
): Variant {
  const built = targets.map((target) => target.name).join(", ");
  const first = forced === undefined ? 0 : targets.findIndex((target) => target.name === forced);
  const wanted = targets[first];
  if (!wanted) throw new Error(`${name}: ${source} asks for "${forced}", but the kernel was built for ${built}.`);
  if (forced !== undefined && !runsHere(wanted)) {
    throw new Error(`${name}: ${source} asks for "${forced}", which cannot run here.${adviceFor(wanted)}`);
  }
  for (const target of targets.slice(first)) {
    const variant = variants.find((candidate) => candidate.target === target.name);
    if (variant && runsHere(target)) return variant;
  }
  throw new Error(
    `${name}: none of its targets can run here. It was built for ${built}; add "scalar" to run anywhere.`,
  );
}
