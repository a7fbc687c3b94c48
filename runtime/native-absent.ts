import type { Addon, TargetSpec } from "./kernel-format.js";

// What a bundle for the browser has in the place of native.ts.

export function whyNotInstalled(): string {
  return "This bundle is for browsers.";
}

export function defineAddon(): Addon {
  return { obstacle: whyNotInstalled, kernel: () => undefined };
}

export function installedTargets(): readonly TargetSpec[] {
  return [];
}
