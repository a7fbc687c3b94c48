import { execFileSync } from "node:child_process";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";

const require = createRequire(import.meta.url);
const pathOf = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));

/** Compiles `peers/highway.cc`. Gives nothing without a C++ compiler and Debian's `libhwy-dev`, or its like. */
export function highwaySort(): ((array: Float32Array) => void) | undefined {
  const addon = pathOf("../highway.node");
  const headers: { include_dir: string } = require("node-api-headers");
  const files = [`-I${headers.include_dir}`, pathOf("../../peers/highway.cc"), "-o", addon, "-lhwy_contrib", "-lhwy"];
  try {
    execFileSync(process.env.CXX ?? "c++", ["-O2", "-shared", "-fPIC", ...files], { stdio: "pipe" });
  } catch {
    console.log("Skipped Highway: it needs a C++ compiler and libhwy-dev.");
    return undefined;
  }
  return require(addon);
}
