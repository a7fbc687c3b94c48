import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PACKAGE_ROOT } from "../../generator/model/paths.js";

/** A Markdown file, by its path in the repository. */
export const readPage = (page) => readFileSync(join(PACKAGE_ROOT, page), "utf8");

/** A page's fenced blocks, in order. */
export const fencesOf = (page) =>
  Array.from(readPage(page).matchAll(/^```(\w*)\n(.*?)^```/gms), ([, language, code]) => ({ language, code }));

/** The code of a page's blocks: all of them, or those in one language. */
export const blocksOf = (page, only) =>
  fencesOf(page).flatMap(({ language, code }) => (only === undefined || language === only ? code : []));

/** A page's kernels without their first lines, which are imports, so that they can share one file. */
export const kernelsOf = (page) =>
  blocksOf(page, "ts")
    .map((code) => code.replace(/^import.*\n/, ""))
    .join("\n");
