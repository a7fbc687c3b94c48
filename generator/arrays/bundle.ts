import { posix } from "node:path";
import { keep, recall, WHOLE_GENERATOR } from "../cache/cache.js";
import { present } from "../model/collections.js";
import { transpile } from "../render/distribution.js";
import { banner, type TextFile } from "../render/files.js";

const CORE = "dist/runtime/core.js";
const ENTRY = "dist/array.js";
/** A bundler for browsers replaces this file. */
const NATIVE = "dist/runtime/native.js";

/** `dist/` with the runtime's core as one file, and with the two entries of `/array`, which differ in where their kernels are. */
export async function withBundles(files: readonly TextFile[], entry: string): Promise<readonly TextFile[]> {
  const sources = [...files, { path: ENTRY, content: transpile({ path: "array.ts", content: entry }).value }];
  const [core, array] = [await bundle(CORE, NATIVE, sources), await bundle(ENTRY, CORE, sources)];
  const file = (path: string, ...code: readonly string[]): TextFile => ({
    path,
    content: [`// ${banner()}`, ...code].join("\n"),
  });
  return [
    ...files.filter(({ path }) => path !== CORE),
    file(CORE, core),
    file(ENTRY, 'import * as kernels$ from "./array/kernels.js";', array),
    file("dist/array.node.js", 'import kernels$ from "./array/index.cjs";', array),
  ];
}

/** A file with all that it imports but one. An import with a query is a copy of its own. */
async function bundle(root: string, external: string, files: readonly TextFile[]): Promise<string> {
  const contentOf = (id: string): string =>
    present(
      files.find(({ path }) => `/${path}` === id.split("?")[0]),
      id,
    ).content;
  const inputs = [
    "bundle",
    contentOf(`/${root}`),
    ...files.filter(({ path }) => path.startsWith("dist/runtime/")).map(({ content }) => content),
  ];
  const known = recall<string>(WHOLE_GENERATOR, inputs);
  if (known) return known;
  const { rollup } = await import("@rollup/wasm-node");
  const resolveId = (specifier: string, importer = "/"): string | { id: string; external: true } => {
    const id = posix.join(posix.dirname(importer), specifier);
    return id === `/${external}` ? { id: `./${posix.relative(posix.dirname(root), external)}`, external: true } : id;
  };
  // The comments would be repeated with each copy.
  const load = (id: string): string => contentOf(id).replace(id.includes("?") ? /^\s*\/[/*].*\n/gm : /^\/\/.*\n/, "");
  const built = await rollup({
    input: root,
    plugins: [{ name: "package", resolveId, load }],
    makeAbsoluteExternalsRelative: false,
    logLevel: "silent",
  });
  const { output } = await built.generate({ format: "es" });
  return keep(WHOLE_GENERATOR, inputs, output[0].code);
}
