import { cpSync, rmSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { native } from "lanesmith";

export interface NativePackage {
  /** The URL of its `/array`. */
  readonly arrayModule: string;
  /** The C targets that run here, best first. */
  readonly targets: readonly string[];
}

/** Runs `lanesmith native` on a copy of the package, so that the addon changes no other suite and no test. */
export async function nativePackage(targets = process.env.TARGETS): Promise<NativePackage> {
  const copy = new URL("../native-package/", import.meta.url);
  rmSync(copy, { recursive: true, force: true });
  cpSync(new URL("../", import.meta.resolve("lanesmith/array")), copy, { recursive: true });
  const { packages, diagnostics } = await native({ package: fileURLToPath(copy), targets });
  if (diagnostics.length > 0) throw new Error(diagnostics[0].message);
  for (const { target, reason } of packages[0].skipped) console.log(`Skipped ${target}: ${reason}.`);
  return { arrayModule: new URL("dist/array.node.js", copy).href, targets: packages[0].targets };
}
