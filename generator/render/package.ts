import { readdirSync } from "node:fs";
import { join } from "node:path";
import type { LibraryCode } from "../compile/library-code.js";
import { isSimdSpecifier } from "../compile/source/algorithms.js";
import { MANIFEST_FILE, MANIFEST_FORMAT, type Manifest } from "../load/manifest.js";
import { readText } from "../load/text.js";
import { sortBy } from "../model/collections.js";
import type { Algorithm, Target } from "../model/definitions.js";
import type { Library, NameTable } from "../model/library.js";
import { lanesmithVersion, RUNTIME } from "../model/paths.js";
import type { PrintedLibrary } from "../print/library.js";
import { tableCell } from "../print/text.js";
import type { Slice } from "../select/slice.js";
import type { CanonicalDocument } from "../validate/canonical.js";
import { renderCallable } from "./callable.js";
import { renderCoverage } from "./coverage.js";
import { banner, renderTemplate, type TextFile } from "./files.js";
import { renderHeader } from "./header.js";
import { renderReference } from "./reference.js";
import { renderSignatureList } from "./signature-list.js";
import { renderSimd } from "./simd.js";
import { renderWat } from "./wat.js";

/** A library whose collisions are settled and whose bodies all compile. */
export interface CheckedLibrary {
  readonly library: Library;
  /** The same, with what the slice left out. */
  readonly unsliced: Library;
  readonly documents: readonly CanonicalDocument[];
  readonly slice?: Slice | undefined;
  readonly reference: LibraryCode;
  /** For each other target of the package. */
  readonly printed: readonly PrintedLibrary[];
  /** The names of each library that is called directly. */
  readonly callableNames: ReadonlyMap<Target, NameTable>;
}

export interface PackageIdentity {
  readonly name: string;
  readonly version?: string | undefined;
  readonly license?: string | undefined;
}

/** The source of a package: all of it but `dist/`. */
export function renderPackage(
  checked: CheckedLibrary,
  { name, version = lanesmithVersion(), license = "MIT" }: PackageIdentity,
): readonly TextFile[] {
  const { library, reference, printed, callableNames } = checked;
  const callable = Array.from(callableNames.keys(), (target) => target.name);
  const targets = library.targets.map((target) => ({ ...target, summary: tableCell(target.summary) }));
  const hasWat = targets.some(({ language }) => language === "wat");
  const hasHeaders = targets.some(({ language }) => language === "c");
  const ranked = targets.map(({ name, language }) => ({ name, needsAddon: language === "c" })).reverse();
  const about = { banner: banner(), name, version, license, callable, hasWat, hasHeaders, targets, ranked };
  const files = [
    { path: "package.json", content: renderTemplate("package/package.json", about) },
    { path: "README.md", content: renderTemplate("package/README.md", about) },
    { path: "src/runtime.ts", content: renderTemplate("typescript/runtime.ts", about) },
    ...copyRuntime(),
    ...library.algorithms.map(copyAlgorithm),
    ...renderSimd(library),
    renderSignatureList(library),
    renderCoverage(library, [reference, ...printed]),
    ...renderReference(library, reference),
    ...printed.flatMap((one) => renderTarget(one, checked)),
  ];
  return sortBy([...files, renderManifest(checked, files)], (file) => file.path);
}

/** The part of a package's source that `/simd` runs on. */
export function renderReferencePackage(library: Library, code: LibraryCode): readonly TextFile[] {
  return [
    ...copyRuntime(),
    ...library.algorithms.map(copyAlgorithm),
    ...renderSimd(library),
    ...renderReference(library, code),
  ];
}

function renderTarget(code: PrintedLibrary, { callableNames }: CheckedLibrary): readonly TextFile[] {
  const { target } = code;
  switch (target.language) {
    case "typescript":
      return renderCallable(code, callableNames.get(target) ?? new Map());
    case "wat":
      return [renderWat(code)];
    case "c":
      return [renderHeader(code)];
  }
}

function copyRuntime(): TextFile[] {
  return readdirSync(RUNTIME, { recursive: true, encoding: "utf8" })
    .map((name) => name.replaceAll("\\", "/"))
    .filter((name) => name.endsWith(".ts"))
    .map((name) => ({
      path: `src/runtime/${name}`,
      content: `// ${banner(`runtime/${name}`)}\n${readText(join(RUNTIME, name)).text}`,
    }));
}

export function copyAlgorithm({ name, source }: Algorithm): TextFile {
  const local = source.text.replace(/(?<=\bfrom )(["'])(.*?)\1/g, (whole, _, specifier: string) =>
    isSimdSpecifier(specifier) ? '"../simd.js"' : whole.replace("../../runtime/", "../runtime/"),
  );
  return { path: `src/algorithms/${name}`, content: `// ${banner(`algorithms/${name}`)}\n${local}` };
}

function renderManifest({ library, documents, slice }: CheckedLibrary, files: readonly TextFile[]): TextFile {
  const manifest: Manifest = {
    format: MANIFEST_FORMAT,
    targets: library.targets.map(({ name }) => name),
    files: files.map((file) => file.path).sort(),
    algorithms: library.algorithms.map((algorithm) => algorithm.name),
    slice: slice && [...slice],
    documents: [...documents],
  };
  return { path: MANIFEST_FILE, content: `${JSON.stringify({ "//": banner(), ...manifest }, undefined, 2)}\n` };
}
