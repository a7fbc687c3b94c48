import { existsSync, readFileSync } from "node:fs";
import { dirname, isAbsolute, join, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import type { Location } from "./diagnostic.js";

function findPackageRoot(folder: string): string {
  return existsSync(join(folder, "package.json")) ? folder : findPackageRoot(dirname(folder));
}

/** Found, not assumed: this file runs from `dist/` once built, and from the source in tests. */
export const PACKAGE_ROOT = findPackageRoot(dirname(fileURLToPath(import.meta.url)));
export const BUILTIN_PRIMITIVES = join(PACKAGE_ROOT, "primitives");
export const PORTS = join(PACKAGE_ROOT, "ports");
export const BUILTIN_PACKAGE = join(PACKAGE_ROOT, "generated");
export const RUNTIME = join(PACKAGE_ROOT, "runtime");
export const TEMPLATES = join(PACKAGE_ROOT, "templates");

export const CONFIG_FILES = ["lanesmith.config.yaml", "lanesmith.config.yml"];

/** The last holds copies of the built-in algorithms, which must compile just as their originals do. */
const BUILTIN_FOLDERS = [BUILTIN_PRIMITIVES, PORTS, join(BUILTIN_PACKAGE, "src")].map((folder) => folder + sep);

export function isBuiltIn({ file }: Location): boolean {
  const path = isAbsolute(file) ? file : resolve(file);
  return BUILTIN_FOLDERS.some((folder) => path.startsWith(folder));
}

/** An author can change only their own files, so that is where a fault that involves both is shown. */
export function builtInLast(locations: readonly Location[]): readonly Location[] {
  return locations.toSorted((a, b) => Number(isBuiltIn(a)) - Number(isBuiltIn(b)));
}

export function lanesmithVersion(): string {
  const { version }: { version: string } = JSON.parse(readFileSync(join(PACKAGE_ROOT, "package.json"), "utf8"));
  return version;
}
