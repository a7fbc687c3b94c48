import { posix } from "node:path";
import { groupBy, present, unique } from "../model/collections.js";
import type { TextFile } from "../render/files.js";

const ENTRY = "dist/array.js";
const PRIVATE_MODULES = "dist/runtime/array/";
const IMPORT = /^import \{(.*?)\} from "(.*?)";\n/gm;

/**
 * Moves the modules that only `/array` imports into it. Node takes about as long to load a small file as to parse a
 * hundred kernels. Their top-level names must differ, and they import by name, without `as`.
 */
export function linkArrayModule(files: readonly TextFile[]): readonly TextFile[] {
  const isPrivate = (path: string): boolean => path.startsWith(PRIVATE_MODULES) && path.endsWith(".js");
  const bodies = new Map<string, string>();
  const imports: { readonly from: string; readonly name: string }[] = [];
  const include = (path: string): void => {
    const { content } = present(
      files.find((file) => file.path === path),
      path,
    );
    const body = content.replace(IMPORT, (_, names: string, specifier: string) => {
      const from = posix.join(posix.dirname(path), specifier);
      if (!isPrivate(from)) imports.push(...(names.match(/\w+/g) ?? []).map((name) => ({ from, name })));
      else if (!bodies.has(from)) include(from);
      return "";
    });
    bodies.set(path, path === ENTRY ? body : body.replace(/^export (\{\};)?/gm, ""));
  };
  include(ENTRY);
  const head = Array.from(
    groupBy(imports, ({ from }) => from),
    ([from, own]) =>
      `import { ${unique(own.map(({ name }) => name)).join(", ")} } from "./${posix.relative("dist", from)}";`,
  );
  const [banner] = present(bodies.get(ENTRY), ENTRY).split("\n", 1);
  const content = [banner, ...head, ...Array.from(bodies.values(), (body) => body.replace(/^\/\/.*\n/, ""))].join("\n");
  return files
    .filter(({ path }) => !isPrivate(path))
    .map((file) => (file.path === ENTRY ? { ...file, content } : file));
}
