import { existsSync, readFileSync } from "node:fs";
import { basename, join, relative, resolve, sep } from "node:path";
import { z } from "zod";
import { readText } from "../load/text.js";
import { attempt, type Diagnostic, error, Fault, hasErrors, startOf } from "../model/diagnostic.js";
import { lanesmithVersion, PACKAGE_ROOT } from "../model/paths.js";
import { messageOf } from "../model/wording.js";
import { renderTemplate, type TextFile } from "../render/files.js";
import { commit } from "../write/commit.js";
import { isTaken } from "../write/ownership.js";

export interface InitOptions {
  /** The project's folder. The default is the current one. */
  readonly dir?: string | undefined;
}

export interface InitResult {
  readonly ok: boolean;
  readonly diagnostics: readonly Diagnostic[];
  /** The files that were written or added to, by their paths in the project. */
  readonly files: readonly string[];
  /** The npm script that builds and tests the project. */
  readonly testScript: string;
}

/** Each file of the starter, and its template. */
const STARTER = {
  "lanesmith.config.yaml": "config.yaml",
  "primitives/blending.yaml": "blending.yaml",
  "kernels/fade.simd.ts": "fade.simd.ts",
  "kernels/tsconfig.json": "tsconfig.json",
  "test/fade.test.mjs": "fade.test.mjs",
  ".github/workflows/simd.yml": "workflow.yml",
};

const table = z.record(z.string(), z.string()).optional();
const projectSchema = z.looseObject({
  type: z.string().optional(),
  scripts: table,
  dependencies: table,
  devDependencies: table,
});
type Project = z.infer<typeof projectSchema>;

export function init({ dir = "." }: InitOptions = {}): InitResult {
  const diagnostics: Diagnostic[] = [];
  const failure = { ok: false, diagnostics, files: [], testScript: "" };
  const name = nameFor(dir);
  const read = (path: string): string | undefined =>
    existsSync(join(dir, path)) ? attempt(diagnostics, () => readText(join(dir, path)).text) : undefined;
  const [manifest, ignored = ""] = [read("package.json"), read(".gitignore")];
  const fresh = { name, version: "0.1.0", private: true, type: "module" };
  const project = manifest === undefined ? fresh : attempt(diagnostics, () => parseProject(manifest, dir));
  if (!project) return failure;

  const { testScript, ...completed } = complete(project, dir);
  const render = (template: string): string => renderTemplate(`starter/${template}`, { name, testScript });
  const created: TextFile[] = Object.entries(STARTER).map(([path, template]) => ({ path, content: render(template) }));
  // Compiled kernels are ES modules, whatever the rest of the project is.
  if (project.type !== "module") created.push({ path: "kernels/package.json", content: '{ "type": "module" }\n' });
  for (const { path } of created.filter(({ path }) => existsSync(dir) && isTaken(join(dir, path)))) {
    const message =
      "This file exists, and `init` replaces none. Move it, or name another folder: `lanesmith init DIR`.";
    diagnostics.push(error("init/exists", message, startOf(join(dir, path))));
  }
  const indentation = /^[ \t]+/m.exec(manifest ?? "")?.[0] ?? "  ";
  const edited = (path: string, text: string): TextFile => {
    const hadCrlf = existsSync(join(dir, path)) && readFileSync(join(dir, path)).includes("\r\n");
    return { path, content: hadCrlf ? text.replaceAll("\n", "\r\n") : text };
  };
  if (hasErrors(diagnostics)) return failure;
  const files = [
    ...created,
    edited("package.json", `${JSON.stringify(completed.project, undefined, indentation)}\n`),
    edited(".gitignore", withLines(ignored, render("gitignore"))),
  ];
  diagnostics.push(...commit(dir, files));
  return hasErrors(diagnostics) ? failure : { ok: true, diagnostics, files: files.map(({ path }) => path), testScript };
}

/** The folder's name, as npm allows it. */
function nameFor(dir: string): string {
  const words = basename(resolve(dir))
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .match(/[a-z0-9]+/g);
  return words?.join("-") ?? "kernels";
}

function parseProject(text: string, dir: string): Project {
  try {
    const data: Project = JSON.parse(text);
    projectSchema.parse(data);
    // As it was written: the schema's copy has its keys in another order.
    return data;
  } catch (thrown) {
    const problem = thrown instanceof z.ZodError ? z.prettifyError(thrown) : messageOf(thrown);
    throw new Fault(error("init/package", `Correct this file first: ${problem}`, startOf(join(dir, "package.json"))));
  }
}

/** Adds the scripts and the dependency. A script of the project's own stays, and ours gets another name. */
function complete(project: Project, dir: string): { project: Project; testScript: string } {
  const isFree = (script: string): boolean => /^$|no test specified/.test(project.scripts?.[script] ?? "");
  const nameOf = (script: string): string => [script, `${script}:simd`].find(isFree) ?? `${script}:lanesmith`;
  const [build, testScript] = [nameOf("build"), nameOf("test")];
  const scripts = {
    ...project.scripts,
    [build]: "lanesmith generate && lanesmith build",
    [testScript]: `lanesmith test && npm run ${build} && node --test${testScript === "test" ? "" : " test/fade.test.mjs"}`,
  };
  const isInstalled = project.dependencies?.lanesmith ?? project.devDependencies?.lanesmith;
  const added = isInstalled ? {} : { devDependencies: { ...project.devDependencies, lanesmith: specifierFrom(dir) } };
  return { project: { ...project, scripts, ...added }, testScript };
}

/** A checkout of Lanesmith may be ahead of every release, so a project that it starts depends on the checkout. */
function specifierFrom(dir: string): string {
  if (PACKAGE_ROOT.split(sep).includes("node_modules")) return `^${lanesmithVersion()}`;
  return `file:${relative(dir, PACKAGE_ROOT).replaceAll(sep, "/") || "."}`;
}

function withLines(text: string, wanted: string): string {
  const lines = text.split("\n");
  const missing = wanted.split("\n").filter((line) => line !== "" && !lines.includes(line));
  return [...(text === "" ? [] : [text.replace(/\n$/, "")]), ...missing, ""].join("\n");
}
