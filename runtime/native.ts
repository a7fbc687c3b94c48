import type { Addon, AddonSpec, NativeFunction, TargetSpec } from "./kernel-format.js";

// Addons, which hold the C targets. A bundler for the browser takes native-absent.ts instead of this file. Node's own
// modules are not imported, so this one too loads anywhere.

/** What `templates/c/addon.c` exports. */
interface AddonExports {
  readonly fingerprint?: string;
  /** Those that pass their probe. */
  readonly targets?: Readonly<Record<string, (kernel: string) => NativeFunction | undefined>>;
}

/** What `lanesmith native` writes to a package's `native/array.json`. */
export interface Installation {
  readonly addon: AddonSpec;
  /** Best first. */
  readonly targets: readonly string[];
  /** The package's digest at that time or, in a prebuilt addon, the release's. */
  readonly library: string;
}

export const INSTALLATION_FILE = "native/array.json";

/** The parts of Node that are used. A package cannot count on Node's own types. */
interface Builtins {
  readonly fs: {
    existsSync(file: URL): boolean;
    statSync(file: URL): { readonly size: number };
    readFileSync(file: URL): Uint8Array;
    realpathSync(file: URL): string;
  };
  readonly url: { pathToFileURL(path: string): URL };
  readonly module: { createRequire(importer: URL): { resolve(specifier: string): string } };
  readonly crypto: {
    createHash(algorithm: string): { update(data: Uint8Array): unknown; digest(encoding: "hex"): string };
  };
}

interface Host {
  readonly platform?: string;
  readonly arch?: string;
  readonly versions?: Readonly<Record<string, string | undefined>>;
  getBuiltinModule?<Name extends keyof Builtins>(name: Name): Builtins[Name];
  dlopen?(module: { exports: AddonExports }, path: string): void;
}

function host(): Host {
  const global: { process?: Host; Math: Math } = globalThis;
  return global.process ?? {};
}

function thisMachine(): string {
  return `${host().platform}-${host().arch}`;
}

function builtin<Name extends keyof Builtins>(name: Name): Builtins[Name] {
  const found = host().getBuiltinModule?.(name);
  if (found) return found;
  throw new Error("Addons need Node 20.16 or later.");
}

function reasonOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}

function digestOf(files: readonly URL[]): string {
  const [fs, hash] = [builtin("fs"), builtin("crypto").createHash("sha256")];
  for (const file of files) hash.update(fs.readFileSync(file));
  return hash.digest("hex");
}

/** V8's interface to stack traces, which Bun and Deno have too. */
interface Tracing {
  readonly name: string;
  stackTraceLimit?: number;
  prepareStackTrace?(error: Error, frames: readonly { getFileName(): string | null | undefined }[]): unknown;
}

/**
 * The URL of the file that this code runs from, which may be a bundle. The module's own metadata will not do: bundlers
 * empty it or freeze it at the build, and it is a syntax error in a loader that turns modules into CommonJS.
 */
function runningFile(): string {
  const tracing: Tracing = Error;
  const { stackTraceLimit, prepareStackTrace } = tracing;
  try {
    tracing.stackTraceLimit = 1;
    tracing.prepareStackTrace = (_, [frame]) => frame?.getFileName();
    const file = String(new Error().stack);
    return file.startsWith("file:") ? file : builtin("url").pathToFileURL(file).href;
  } finally {
    Object.assign(tracing, { stackTraceLimit, prepareStackTrace });
  }
}

/** Beside the running file if it is there, as it is for a bundle, and else beside the module at `base`. */
function locate(file: string, base: string | undefined): URL {
  const path = `./${encodeURIComponent(file)}`;
  try {
    const beside = new URL(path, runningFile());
    if (base === undefined || builtin("fs").existsSync(beside)) return beside;
  } catch {
    // `Error` is frozen, or that folder may not be read.
  }
  return new URL(path, base);
}

function open(base: string | undefined, { name, machine, bytes, digest, fingerprint }: AddonSpec): AddonExports {
  const [fs, { platform }, file] = [builtin("fs"), host(), `${name}.node`];
  if (machine !== thisMachine()) throw new Error(`${file} was built for ${machine}, not ${thisMachine()}.`);
  const module: { exports: AddonExports } = { exports: {} };
  try {
    const url = locate(file, base);
    // The system's loader would crash on a file that is cut short. Signing one makes it longer.
    if (fs.statSync(url).size < bytes) throw new Error("it is cut short, or belongs to another build");
    // So would damaged code. Elsewhere the file may have been signed since, which changes its bytes.
    if (platform === "linux" && digestOf([url]) !== digest)
      throw new Error("it is damaged, or belongs to another build");
    host().dlopen?.(module, fs.realpathSync(url));
  } catch (thrown) {
    const isMissing = reasonOf(thrown).includes("ENOENT");
    throw new Error(isMissing ? `${file} is missing.` : `${file} cannot be loaded: ${reasonOf(thrown)}.`);
  }
  if (module.exports.fingerprint !== fingerprint) throw new Error(`${file} belongs to another build.`);
  return module.exports;
}

/** The addon that lies beside the module at the URL `base`, or beside its bundle. It is loaded when it is first asked about. */
export function defineAddon(base: string | undefined, spec: AddonSpec): Addon {
  let loaded: { readonly targets?: AddonExports["targets"]; readonly problem?: string } | undefined;
  const finderOf = (target: string): ((kernel: string) => NativeFunction | undefined) | undefined => {
    try {
      loaded ??= { targets: open(base, spec).targets };
    } catch (thrown) {
      loaded = { problem: reasonOf(thrown) };
    }
    return Object.hasOwn(loaded.targets ?? {}, target) ? loaded.targets?.[target] : undefined;
  };
  return {
    obstacle: (target) =>
      finderOf(target) ? undefined : (loaded?.problem ?? "This processor, or its operating system, lacks it."),
    kernel: (target, name) => finderOf(target)?.(name),
  };
}

function manifestOf(folder: string): URL {
  const own = new URL("package.json", folder);
  // The library that comes with Lanesmith is a folder of that package.
  return builtin("fs").existsSync(own) ? own : new URL("../package.json", folder);
}

/** The definitions and the array functions. An older package has its kernels in the entry. */
function contentsOf(folder: string): readonly URL[] {
  return ["library.json", "dist/array.js", "dist/array/kernels.js"].map((file) => new URL(file, folder));
}

/** Changes with the version, the definitions and the array functions of the package at the URL `folder`. */
export function digestOfPackage(folder: string): string {
  return digestOf([manifestOf(folder), ...contentsOf(folder)].filter((file) => builtin("fs").existsSync(file)));
}

/** The same, but alike in the two packages of a release, and whatever a package manager does to their manifests. */
export function digestOfRelease(folder: string): string {
  const { version }: { readonly version?: string } = JSON.parse(readText(manifestOf(folder)));
  return `${version} ${digestOf(contentsOf(folder))}`;
}

function readText(file: URL): string {
  return new TextDecoder().decode(builtin("fs").readFileSync(file));
}

/** The package that holds a prebuilt addon for a machine such as `linux-x64`. It is laid out like an installation. */
export function prebuiltPackageFor(machine: string): string {
  return `@lanesmith/native-${machine}`;
}

/** The C targets of a package's array functions, best first. If none is listed for some fault, `trouble` says which. */
export interface Installed {
  readonly targets: readonly TargetSpec[];
  readonly trouble?: string;
}

function readOwn(folder: string): Installed {
  const file = new URL(INSTALLATION_FILE, folder);
  if (!builtin("fs").existsSync(file)) return { targets: [] };
  const { addon: spec, targets, library }: Installation = JSON.parse(readText(file));
  const stale = `${spec.name}.node was built for another version of the library. Run \`lanesmith native\` again.`;
  const addon: Addon =
    library === digestOfPackage(folder)
      ? defineAddon(file.href, spec)
      : { obstacle: () => stale, kernel: () => undefined };
  return { targets: targets.map((name) => ({ name, addon })) };
}

function readPrebuilt(folder: string, name: string): Installed {
  const [manifest, fs] = [new URL("library.json", folder), builtin("fs")];
  // In a bundle, there is no library to compare it with.
  const file = fs.existsSync(manifest) ? resolveFrom(manifest, `${name}/${INSTALLATION_FILE}`) : undefined;
  if (!file) return { targets: [] };
  const { addon: spec, targets, library }: Installation = JSON.parse(readText(file));
  if (library !== digestOfRelease(folder)) {
    const advice = "Install the one of this release, or run `lanesmith native`.";
    return { targets: [], trouble: `${name} was built for another library or version. ${advice}` };
  }
  const addon = defineAddon(file.href, spec);
  return { targets: targets.map((target) => ({ name: target, addon })) };
}

function resolveFrom(importer: URL, specifier: string): URL | undefined {
  try {
    return builtin("url").pathToFileURL(builtin("module").createRequire(importer).resolve(specifier));
  } catch {
    return undefined;
  }
}

function orTrouble(subject: string, read: () => Installed): Installed {
  try {
    return read();
  } catch (thrown) {
    return { targets: [], trouble: `${subject} cannot be used: ${reasonOf(thrown)}` };
  }
}

/** What `lanesmith native` has built for the package at the URL `folder` or, unless that runs, a prebuilt addon. */
export function readInstallation(folder: string): Installed {
  const runs = ({ targets }: Installed): boolean => targets.some(({ name, addon }) => !addon?.obstacle(name));
  const own = orTrouble(INSTALLATION_FILE, () => readOwn(folder));
  if (runs(own)) return own;
  const name = prebuiltPackageFor(thisMachine());
  const prebuilt = orTrouble(name, () => readPrebuilt(folder, name));
  return runs(prebuilt) || (own.targets.length === 0 && !own.trouble) ? prebuilt : own;
}

function lookForAddon(): Installed {
  // Deno would stop to ask for permission to look.
  if (host().versions?.deno !== undefined)
    return { targets: [], trouble: "Under Deno, array functions do not look for an addon." };
  if (!host().dlopen) return { targets: [], trouble: "This host cannot load addons." };
  return readInstallation(new URL("../../", runningFile()).href);
}

let installed: Installed | undefined;

/** The same for this package. */
export function installedTargets(): readonly TargetSpec[] {
  installed ??= orTrouble(INSTALLATION_FILE, lookForAddon);
  return installed.targets;
}

/** Why a C target is not among those. */
export function whyNotInstalled(): string {
  const advice = "Run `lanesmith native` or install a prebuilt addon, and keep the package out of any bundle.";
  return installed?.trouble ?? `No addon was found for it. ${advice}`;
}
