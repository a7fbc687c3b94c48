import { join } from "node:path";
import { readText } from "../../load/text.js";
import type { Target } from "../../model/definitions.js";
import { TEMPLATES } from "../../model/paths.js";

/** Without this, a compiler may fuse a multiplication and an addition that a kernel wrote apart. */
export const NO_CONTRACTION = "-ffp-contract=off";

/** A hand-written file of `templates/c/`. */
export function handWritten(name: string): string {
  return readText(join(TEMPLATES, "c", name))
    .text.replaceAll("\r\n", "\n")
    .replace(/^#include "(.+)"$/gm, (_, included: string) => handWritten(included))
    .trim();
}

export function printIncludes({ includes }: Target): string {
  return [
    "// GCC 12 warns in C++ of the vectors that its own intrinsics leave undefined on purpose.",
    "#pragma GCC diagnostic push",
    '#pragma GCC diagnostic ignored "-Wuninitialized"',
    "#ifndef __clang__",
    '#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"',
    "#endif",
    ...includes.map((name) => `#include <${name}>`),
    "#pragma GCC diagnostic pop",
  ].join("\n");
}
