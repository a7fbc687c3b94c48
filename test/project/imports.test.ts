import { readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { globSync } from "tinyglobby";
import { ts } from "ts-morph";
import { expect, test } from "vitest";
import { PACKAGE_ROOT } from "../../generator/model/paths.js";
import { blocksOf } from "../support/manual.js";

/** The order is stated once, in the manual. */
const ORDER = blocksOf("docs/architecture.md", "text")[0].match(/[\w/.]+/g);

/** The longest entry that holds the file, so that `compile/ir` is a stage apart from `compile`. */
const stageOf = (file) =>
  ORDER.filter((stage) => file === `generator/${stage}` || file.startsWith(`generator/${stage}/`))
    .sort((a, b) => a.length - b.length)
    .at(-1);

const filesIn = (folder) => globSync(`${folder}/**/*.ts`, { cwd: PACKAGE_ROOT });

/** Imports of types and dynamic imports count too. A package keeps its name. */
const importsIn = (folder) =>
  filesIn(folder).flatMap((file) =>
    ts.preProcessFile(readFileSync(join(PACKAGE_ROOT, file), "utf8")).importedFiles.map(({ fileName }) => ({
      file,
      imported: fileName.startsWith(".") ? posix.join(file, "..", fileName).replace(/\.js$/, ".ts") : fileName,
    })),
  );

test("the manual's order has every folder of the generator, and no other", () => {
  expect(new Set(filesIn("generator").map((file) => stageOf(file) ?? file))).toEqual(new Set(ORDER));
});

test("no stage imports a later one", () => {
  const positionOf = (file) => ORDER.indexOf(stageOf(file));
  const imports = importsIn("generator");
  expect(imports).toContainEqual({ file: "generator/cli/check.ts", imported: "generator/index.ts" });
  expect(imports.filter(({ file, imported }) => positionOf(imported) > positionOf(file))).toEqual([]);
});

test("the runtime, which each package carries, imports nothing from outside itself", () => {
  expect(importsIn("runtime").filter(({ imported }) => !imported.startsWith("runtime/"))).toEqual([]);
});
