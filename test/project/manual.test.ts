import { existsSync } from "node:fs";
import { join, posix } from "node:path";
import { globSync } from "tinyglobby";
import { expect, test } from "vitest";
import { PACKAGE_ROOT } from "../../generator/model/paths.js";
import { blocksOf, readPage } from "../support/manual.js";
import { workspace } from "../support/workspace.js";

const PAGES = globSync(["*.md", "docs/*.md", "examples/*.md"], { cwd: PACKAGE_ROOT });

const exists = (path) => existsSync(join(PACKAGE_ROOT, path));
const proseOf = (page) => readPage(page).replace(/^```.*?^```/gms, "");
const capturesOf = (page, pattern) => Array.from(proseOf(page).matchAll(pattern), ([, capture]) => capture);

/** As GitHub derives them from the headings. */
const anchorsOf = (page) =>
  capturesOf(page, /^#+ (.*)/gm).map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );

test.each(PAGES)("the links of %s lead somewhere", (page) => {
  const isBroken = (link) => {
    const [path, anchor] = link.split("#");
    const file = path === "" ? page : posix.join(page, "..", path);
    return !exists(file) || (anchor !== undefined && !anchorsOf(file).includes(anchor));
  };
  expect(capturesOf(page, /\]\((?!https?:)(.*?)\)/g).filter(isBroken)).toEqual([]);
});

test("the source files that the manual names exist", () => {
  const paths = PAGES.flatMap((page) => capturesOf(page, /`((?:generator|templates|scripts|bench)\/[\w./-]*)`/g));
  expect(paths).toContain("generator/load/manifest.ts");
  expect(paths.filter((path) => !exists(path))).toEqual([]);
});

test("CONTRIBUTING lists each command of package.json", () => {
  const { prepare, ...scripts } = JSON.parse(readPage("package.json")).scripts;
  const listed = capturesOf("CONTRIBUTING.md", /`npm (?:run )?(?!ci)([\w:]+)/g);
  expect(new Set(listed)).toEqual(new Set(Object.keys(scripts)));
});

test("the example of the API prints what its comment says", () => {
  const [code] = blocksOf("docs/cli.md", "js");
  const project = workspace({ "main.js": code, "dot.simd.ts": "export const dot = (a: number): number => a * a;" });
  expect(project.node(["main.js"])).toMatchObject({ status: 0, stderr: "", stdout: /; \/\/ (.*\n)/.exec(code)[1] });
});
