import { dirname, isAbsolute, join } from "node:path";
import { z } from "zod";
import { parseFile } from "../load/folders.js";
import { readText } from "../load/text.js";
import { attempt, type Diagnostic, error, type Staged } from "../model/diagnostic.js";
import { TYPE_WORDS } from "../model/element-types.js";
import { LIMITS } from "../model/limits.js";
import { describeIssues } from "./issues.js";

const path = z.string().min(1);
const words = z.union([z.string(), z.array(z.string())]);
const paths = z.union([path, z.array(path)]);
const targets = words.optional().describe("Target names, or min, max, native and none, with + and -.");

const packageOptions = {
  out: path.optional().describe("The folder of the generated package."),
  name: z.string().optional().describe("The name of the generated package."),
  license: z.string().optional().describe("The licence of the generated package: an SPDX expression, or UNLICENSED."),
  packageVersion: z.string().optional().describe("The version of the generated package."),
  targets,
  types: z
    .union([z.string(), z.array(z.enum(TYPE_WORDS))])
    .optional()
    .describe("The element types to keep, with what they depend on."),
  primitives: words.optional().describe("The names, functors or families to keep, with what they depend on."),
};

export const configSchema = z.strictObject({
  dirs: paths.optional().describe("Folders of YAML to add to the built-in library, for every command that reads them."),
  builtin: z.boolean().optional().describe("False leaves out the built-in library."),
  ...packageOptions,
  build: z
    .strictObject({
      files: paths.optional().describe("Kernel files, or globs."),
      out: path.optional().describe("The folder of the compiled modules."),
      targets,
      baseline: z.string().optional().describe("The lowest target to build for."),
      emit: z.boolean().optional().describe("Keep the WAT or C beside each module."),
    })
    .optional(),
  test: z.strictObject({ targets, seed: z.int().optional(), all: z.boolean().optional() }).optional(),
  docs: z
    .strictObject({
      out: path.optional().describe("The folder of the reference site."),
      title: z.string().optional(),
      targets,
    })
    .optional(),
});

export type Config = z.infer<typeof configSchema>;

const PATH_KEYS = ["dirs", "files", "out"];

/** A command's options and arguments by name, with paths from the current folder. */
export function readSettings(file: string, command: string): Staged<Readonly<Record<string, unknown>>> {
  const diagnostics: Diagnostic[] = [];
  const { dirs, builtin, build, test, docs, ...generate } = readConfig(file, diagnostics) ?? {};
  const own = new Map<string, object | undefined>(Object.entries({ generate, build, test, docs })).get(command);
  const fromHere = (one: unknown): string => (isAbsolute(String(one)) ? String(one) : join(dirname(file), String(one)));
  const settings = Object.entries<unknown>({ dirs, builtin, ...own }).flatMap(([key, value]) => {
    if (value === undefined) return [];
    if (!PATH_KEYS.includes(key)) return [[key, value]];
    return [[key, key === "out" ? fromHere(value) : [value].flat().map(fromHere)]];
  });
  return { value: Object.fromEntries(settings), diagnostics };
}

function readConfig(file: string, diagnostics: Diagnostic[]): Config | undefined {
  const source = attempt(diagnostics, () => readText(file, LIMITS.fileBytes));
  const parsed = source && parseFile({ label: file, source });
  diagnostics.push(...(parsed?.diagnostics ?? []));
  const [document, extra] = parsed?.value.documents ?? [];
  if (extra)
    diagnostics.push(error("config/documents", "Options are one document. Remove the `---`.", extra.locate([])));
  if (!document) return undefined;
  const { data, error: failure } = configSchema.safeParse(document.data);
  diagnostics.push(...describeIssues(configSchema, document, failure?.issues ?? []).map((one) => one.diagnostic));
  return data;
}
