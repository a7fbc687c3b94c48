import type { Addon, AddonSpec, NativeFunction } from "./kernel-format.js";

// Addons, which hold the C targets. A bundler for the browser takes native-absent.ts instead of this file. Node's own
// modules are not imported, so this one too loads anywhere.

/** What `templates/c/addon.c` exports. */
interface AddonExports {
  readonly fingerprint?: string;
  /** Those that pass their probe. */
  readonly targets?: Readonly<Record<string, (kernel: string) => NativeFunction | undefined>>;
}

interface FileSystem {
  statSync(file: URL): { readonly size: number };
  readFileSync(file: URL, encoding: "utf8"): string;
  realpathSync(file: URL): string;
}

interface Host {
  readonly platform?: string;
  readonly arch?: string;
  getBuiltinModule?(name: "fs"): FileSystem;
  dlopen?(module: { exports: AddonExports }, path: string): void;
}

function host(): Host {
  const global: { process?: Host; Math: Math } = globalThis;
  return global.process ?? {};
}

function fileSystem(): FileSystem {
  const found = host().getBuiltinModule?.("fs");
  if (found) return found;
  throw new Error("Addons need Node 20.16 or later.");
}

function reasonOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}

function open(base: string, { name, machine, bytes, fingerprint }: AddonSpec): AddonExports {
  const [fs, { platform, arch }, file] = [fileSystem(), host(), `${name}.node`];
  if (machine !== `${platform}-${arch}`) throw new Error(`${file} was built for ${machine}, not ${platform}-${arch}.`);
  const module: { exports: AddonExports } = { exports: {} };
  try {
    const url = new URL(`./${encodeURIComponent(file)}`, base);
    // The system's loader would crash on a file that is cut short. Signing one makes it longer.
    if (fs.statSync(url).size < bytes) throw new Error("it is cut short, or belongs to another build");
    host().dlopen?.(module, fs.realpathSync(url));
  } catch (thrown) {
    const isMissing = reasonOf(thrown).includes("ENOENT");
    throw new Error(isMissing ? `${file} is missing.` : `${file} cannot be loaded: ${reasonOf(thrown)}.`);
  }
  if (module.exports.fingerprint !== fingerprint) throw new Error(`${file} belongs to another build.`);
  return module.exports;
}

/** The addon that lies beside the module at the URL `base`. It is loaded when it is first asked about. */
export function defineAddon(base: string, spec: AddonSpec): Addon {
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
