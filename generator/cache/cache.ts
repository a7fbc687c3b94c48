import { createHash } from "node:crypto";
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  statSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { createRequire } from "node:module";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { deserialize, serialize } from "node:v8";
import { cached } from "../model/collections.js";
import { PACKAGE_ROOT, RUNTIME, TEMPLATES } from "../model/paths.js";
import { trimIfDue } from "./trim.js";

/** What a result depends on besides its inputs: the URLs of the files or folders that compute it, and the packages used. */
export type Tools = readonly string[];

/** All of Lanesmith. Its version is not enough: in a checkout, the code changes without it. */
export const WHOLE_GENERATOR: Tools = [
  new URL("..", import.meta.url).href,
  ...[RUNTIME, TEMPLATES, join(PACKAGE_ROOT, "package.json")].map((path) => pathToFileURL(path).href),
  ...["@rollup/wasm-node", "binaryen", "handlebars", "ts-morph", "yaml", "zod"],
];

const DIGEST_BYTES = 32;
const toolTexts = new Map<string, string>();

/**
 * The result of a slow, pure computation, from the disk if it has been computed before. The cache only ever saves
 * time: an entry that is damaged, or cannot be read or written, is computed again.
 */
export function remember<T>(tools: Tools, inputs: readonly string[], compute: () => T): T {
  return recall<T>(tools, inputs) ?? keep(tools, inputs, compute());
}

/** Data that `keep` was given with the same tools and inputs, if it is still there. */
export function recall<T>(tools: Tools, inputs: readonly string[]): T | undefined {
  const file = entryFor(tools, inputs);
  const entry = file === undefined ? undefined : readEntry(file);
  return entry && deserialize(entry);
}

export function keep<T>(tools: Tools, inputs: readonly string[], data: T): T {
  const file = entryFor(tools, inputs);
  if (file !== undefined) writeEntry(file, serialize(data));
  return data;
}

export function fingerprintOf(data: string | Uint8Array): string {
  return digestOf(data).toString("hex");
}

export function isCaching(): boolean {
  return cacheFolder() !== undefined;
}

function entryFor(tools: Tools, inputs: readonly string[]): string | undefined {
  const folder = cacheFolder();
  if (folder === undefined) return undefined;
  const key = fingerprintOf(JSON.stringify([process.versions.v8, ...tools.map(identityOf), ...inputs]));
  return join(folder, key.slice(0, 2), key.slice(2));
}

export function cacheFolder(): string | undefined {
  const { LANESMITH_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (LANESMITH_CACHE === "off") return undefined;
  return LANESMITH_CACHE || join(XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), ".cache"), "lanesmith");
}

function digestOf(data: string | Uint8Array): Buffer {
  return createHash("sha256").update(data).digest();
}

function identityOf(tool: string): string {
  return cached(toolTexts, tool, () => {
    const manifests = createRequire(import.meta.url)
      .resolve.paths(tool)
      ?.map((folder) => join(folder, tool, "package.json"));
    const file = tool.startsWith("file:") ? fileURLToPath(tool) : manifests?.find((manifest) => existsSync(manifest));
    return file === undefined ? tool : fingerprintOfPath(file);
  });
}

function fingerprintOfPath(path: string): string {
  if (!statSync(path).isDirectory()) return fingerprintOf(readFileSync(path));
  const names = readdirSync(path).filter((name) => !name.endsWith(".d.ts"));
  return fingerprintOf(
    names
      .sort()
      .map((name) => name + fingerprintOfPath(join(path, name)))
      .join(),
  );
}

function readEntry(file: string): Uint8Array | undefined {
  try {
    const entry = readFileSync(file);
    const content = entry.subarray(DIGEST_BYTES);
    if (!digestOf(content).equals(entry.subarray(0, DIGEST_BYTES))) return undefined;
    markUsed(file);
    return content;
  } catch {
    return undefined;
  }
}

function markUsed(file: string): void {
  try {
    utimesSync(file, new Date(), new Date());
  } catch {
    // A read-only cache still serves.
  }
}

function writeEntry(file: string, content: Uint8Array): void {
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(`${file}.${process.pid}`, Buffer.concat([digestOf(content), content]));
    renameSync(`${file}.${process.pid}`, file);
    trimIfDue(dirname(dirname(file)));
  } catch {
    // A read-only home folder is no reason to fail a build.
  }
}
