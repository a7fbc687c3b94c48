import { existsSync, realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join, relative, resolve } from "node:path";
import { ts } from "ts-morph";
import { type ImportResolver, type KernelModule, readModule, SIMD_MODULE } from "../compile/source/modules.js";
import { refusal } from "../compile/source/syntax.js";
import { isKernelFile } from "../load/kernel-files.js";
import { MANIFEST_FILE } from "../load/manifest.js";
import { readText } from "../load/text.js";
import { BUILTIN_PACKAGE } from "../model/paths.js";

/** The generated package whose `/simd` a kernel imports. */
export interface LibraryImport {
  readonly folder: string;
  /** As it was written, or an absolute path if it was relative. */
  readonly specifier: string;
  /** The file that TypeScript takes its types from. */
  readonly types: string;
}

/** A kernel file with all that it imports. */
export interface Program {
  readonly file: string;
  readonly entry: KernelModule;
  /** By file name, the entry included. */
  readonly modules: ReadonlyMap<string, KernelModule>;
  readonly library: LibraryImport;
}

export const RESOLUTION: ts.CompilerOptions = {
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  allowImportingTsExtensions: true,
};

const BUILTIN: LibraryImport = {
  folder: BUILTIN_PACKAGE,
  specifier: "lanesmith/simd",
  types: join(BUILTIN_PACKAGE, "dist", "simd.d.ts"),
};

export function resolveImport(specifier: string, importer: string): string | undefined {
  const { resolvedModule } = ts.resolveModuleName(specifier, resolve(importer), RESOLUTION, ts.sys);
  return resolvedModule?.resolvedFileName ?? (process.versions.pnp ? resolveByNode(specifier, importer) : undefined);
}

/** Yarn's Plug'n'Play has no `node_modules` for TypeScript to search, and teaches only Node where packages are. */
function resolveByNode(specifier: string, importer: string): string | undefined {
  try {
    const file = createRequire(resolve(importer)).resolve(specifier);
    return [file.replace(/\.js$/, ".d.ts"), file].find(existsSync);
  } catch {
    return undefined;
  }
}

/** Adds to `inputs` each file that it reads or misses, so that a watcher has them after a fault too. */
export function readProgram(file: string, inputs: string[] = []): Program {
  const modules = new Map<string, KernelModule>();
  const resolved = new Map<ts.Node, ReturnType<ImportResolver>>();
  let library: LibraryImport | undefined;

  const read = (name: string): KernelModule => {
    const known = Array.from(modules).find(([other]) => resolve(other) === resolve(name));
    if (known) return known[1];
    inputs.push(name);
    const module = readModule(readText(name), false, (specifier) => resolved.get(specifier) ?? SIMD_MODULE);
    modules.set(name, module);
    for (const one of module.values.values()) {
      if (one.kind === "import" && !resolved.has(one.specifier))
        resolved.set(one.specifier, follow(one.specifier, name));
    }
    return module;
  };

  const follow = (specifier: ts.StringLiteralLike, importer: string): ReturnType<ImportResolver> => {
    const found = resolveImport(specifier.text, importer);
    const imported = libraryAt(found, specifier.text, importer);
    if (imported) {
      if (library && realpathSync(library.folder) !== realpathSync(imported.folder)) {
        throw refusal(
          specifier,
          "import",
          `A kernel uses one library, and this one already imports \`${library.specifier}\`.`,
        );
      }
      library = imported;
      return SIMD_MODULE;
    }
    if (found && isKernelFile(found)) return read(join(dirname(importer), relative(dirname(resolve(importer)), found)));
    if (!found && specifier.text.startsWith("."))
      inputs.push(join(dirname(importer), specifier.text.replace(/(?:\.(m?)[jt]s)?$/, ".$1ts")));
    const problem = found ? `\`${specifier.text}\` is not kernel source.` : `Cannot find \`${specifier.text}\`.`;
    throw refusal(specifier, "import", `${problem} A kernel imports a library's \`/simd\`, and other kernel files.`);
  };

  const entry = read(file);
  return { file, entry, modules, library: library ?? BUILTIN };
}

function libraryAt(found: string | undefined, specifier: string, importer: string): LibraryImport | undefined {
  // Lanesmith may be run without being installed beside the kernel.
  if (!found) return specifier === BUILTIN.specifier ? BUILTIN : undefined;
  const folder = dirname(dirname(found));
  if (!basename(found).startsWith("simd.") || !existsSync(join(folder, MANIFEST_FILE))) return undefined;
  return {
    folder,
    specifier: specifier.startsWith(".") ? resolve(dirname(importer), specifier) : specifier,
    types: found,
  };
}
