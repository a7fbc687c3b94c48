import { posix } from "node:path";
import { groupBy, present, unique } from "../model/collections.js";
import { banner, type TextFile } from "../render/files.js";
import { BUNDLED_ENTRY, NODE_ENTRY } from "./layout.js";

// Node takes as long to load a small file as to parse a hundred kernels, so `/array` is joined into few files. The
// modules that are joined have different top-level names, and import by name, without `as`.

const ENTRIES = [BUNDLED_ENTRY, NODE_ENTRY];
const PRIVATE_MODULES = "dist/runtime/array/";
/** These hold what `/array` shares with compiled kernels, such as the arenas, so they stay outside it. */
const SHARED_MODULES = ["alloc", "arena", "arrays", "dispatch", "element-types", "instantiate"].map(
  (name) => `dist/runtime/${name}.js`,
);
const CORE = "dist/runtime/core.js";

const IMPORT = /^import \{(.*?)\} from "(.*?)";\n/gm;

const isPrivate = (path: string): boolean => path.startsWith(PRIVATE_MODULES) && path.endsWith(".js");
const isShared = (path: string): boolean => SHARED_MODULES.includes(path);

export function linkArrayModule(files: readonly TextFile[]): readonly TextFile[] {
  const withoutExports = (code: string, path: string): string =>
    ENTRIES.includes(path) ? code : code.replace(/^export (\{\};)?/gm, "");
  return [
    ...ENTRIES.map((entry) => join(files, entry, [entry], isPrivate, withoutExports)),
    join(files, CORE, SHARED_MODULES, isShared, (code) => code),
    ...SHARED_MODULES.map((path) => ({
      path,
      content: `// ${banner()}\nexport * from "./${posix.basename(CORE)}";\n`,
    })),
    ...files.filter(({ path }) => !ENTRIES.includes(path) && !isPrivate(path) && !isShared(path)),
  ];
}

/** One file with the roots and the members that they import, each after those that it needs. */
function join(
  files: readonly TextFile[],
  output: string,
  roots: readonly string[],
  isMember: (path: string) => boolean,
  adapt: (code: string, path: string) => string,
): TextFile {
  const bodies = new Map<string, string>();
  const imports: { readonly from: string; readonly name: string }[] = [];
  const include = (path: string): void => {
    if (bodies.has(path)) return;
    const file = files.find((candidate) => candidate.path === path);
    const code = present(file, path).content.replace(IMPORT, (_, names: string, specifier: string) => {
      const from = posix.join(posix.dirname(path), specifier);
      if (isMember(from)) include(from);
      else imports.push(...(names.match(/\w+/g) ?? []).map((name) => ({ from: isShared(from) ? CORE : from, name })));
      return "";
    });
    bodies.set(path, adapt(code.replace(/^\/\/.*\n/, ""), path));
  };
  roots.forEach(include);
  const head = Array.from(groupBy(imports, ({ from }) => from)).map(([from, own]) => {
    const names = unique(own.map(({ name }) => name)).join(", ");
    return `import { ${names} } from "./${posix.relative(posix.dirname(output), from)}";`;
  });
  return { path: output, content: [`// ${banner()}`, ...head, ...bodies.values()].join("\n") };
}
