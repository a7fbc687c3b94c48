import { readFileSync } from "node:fs";
import { join } from "node:path";
import { buildArrayAddon } from "../../generator/arrays/addon.js";
import { defines } from "../../generator/build/native/compiler.js";
import { filesOfInstallation, urlOfFolder } from "../../generator/build/native/installation.js";
import { UsageError } from "../../generator/model/diagnostic.js";
import type { Library } from "../../generator/model/library.js";
import { PACKAGE_ROOT } from "../../generator/model/paths.js";
import type { OutputFile } from "../../generator/render/files.js";
import { digestOfRelease, prebuiltPackageFor } from "../../runtime/native.js";
import type { AddonPlan } from "./machines.js";

interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly license: string;
}

/** The files of the package that holds the array functions of the library in `folder`, for one machine. */
export async function buildAddonPackage(
  folder: string,
  library: Library,
  { machine, targets, compiler }: AddonPlan,
): Promise<readonly OutputFile[]> {
  const implied = targets.filter(({ enhanced }) => enhanced);
  const { addon, refused } = await buildArrayAddon(library, { chosen: targets, implied, compiler });
  const [failure] = refused;
  if (failure || !addon) {
    const reason = failure ? `${failure.target} fails, since ${failure.reason}` : "the library has no array function";
    throw new UsageError(`The addon for ${machine} cannot be built: ${reason}.`);
  }
  const { name: owner, version, license }: Manifest = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const [name, [os, cpu]] = [prebuiltPackageFor(machine), machine.split("-")];
  const description = `The array functions of ${owner} ${version}, compiled for ${machine}.`;
  const libc = defines(compiler, "__GLIBC__") ? { libc: ["glibc"] } : {};
  const manifest = { name, version, description, license, os: [os], cpu: [cpu], ...libc, files: ["native"] };
  const usage = "Install it beside the library, which finds it at the first call. There is nothing to import.";
  return [
    ...filesOfInstallation(addon, digestOfRelease(urlOfFolder(folder))),
    { path: "package.json", content: `${JSON.stringify(manifest, undefined, 2)}\n` },
    { path: "README.md", content: `# ${name}\n\n${description}\n\n${usage}\n` },
    { path: "LICENSE", content: readFileSync(join(PACKAGE_ROOT, "LICENSE")) },
  ];
}
