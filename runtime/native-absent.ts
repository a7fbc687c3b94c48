import type { Addon, TargetSpec } from "./kernel-format.js";

// What a bundle for the browser has in the place of native.ts.

export function defineAddon(): Addon {
  return { obstacle: () => "This bundle is for browsers.", kernel: () => undefined };
}

export function installedTargets(): readonly TargetSpec[] {
  return [];
}
