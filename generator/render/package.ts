import { readdirSync } from "node:fs";
import { join } from "node:path";
import type { LibraryCode } from "../compile/library-code.js";
import { isSimdSpecifier } from "../compile/source/algorithms.js";
import { MANIFEST_FILE, MANIFEST_FORMAT, type Manifest } from "../load/manifest.js";
import { readText } from "../load/text.js";
import { sortBy } from "../model/collections.js";
import { type Algorithm, REFERENCE_TARGET, type Target } from "../model/definitions.js";
import type { Library, NameTable } from "../model/library.js";
import { lanesmithVersion, TEMPLATES } from "../model/paths.js";
import { tableCell } from "../print/text.js";
import type { Slice } from "../select/slice.js";
import type { CanonicalDocument } from "../validate/canonical.js";
import { renderCallable } from "./callable.js";
import { renderCoverage } from "./coverage.js";
import { banner, renderTemplate, type TextFile } from "./files.js";
import { renderHeader } from "./header.js";
import { renderReference } from "./reference.js";
import { renderSimd } from "./simd.js";
import { renderWat } from "./wat.js";

/** A library whose collisions are settled and whose bodies all compile. */
export interface CheckedLibrary {
  readonly library: Library;
  /** The same, with what the slice left out. */
  readonly unsliced: Library;
  readonly documents: readonly CanonicalDocument[];
  readonly slice?: Slice | undefined;
  /** For each target of the package. */
  readonly code: readonly LibraryCode[];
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
  const { library, code, callableNames } = checked;
  const callable = Array.from(callableNames.keys(), (target) => target.name);
  const targets = code.map(({ target }) => ({ ...target, summary: tableCell(target.summary) }));
  const hasWat = targets.some(({ language }) => language === "wat");
  const hasHeaders = targets.some(({ language }) => language === "c");
  const about = { banner: banner(), name, version, license, callable, hasWat, hasHeaders, targets };
  const files = [
    { path: "package.json", content: renderTemplate("package/package.json", about) },
    { path: "README.md", content: renderTemplate("package/README.md", about) },
    { path: "src/runtime.ts", content: renderTemplate("typescript/runtime.ts", about) },
    ...copyRuntime(),
    ...library.algorithms.map(copyAlgorithm),
    ...renderSimd(library),
    renderCoverage(library, code),
    ...code.flatMap((one) => renderTarget(one, checked)),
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

function renderTarget(code: LibraryCode, { library, callableNames }: CheckedLibrary): readonly TextFile[] {
  const { target } = code;
  if (target.name === REFERENCE_TARGET) return renderReference(library, code);
  switch (target.language) {
    case "typescript":
      return renderCallable(code, callableNames.get(target) ?? new Map());
    case "wat":
      return [renderWat(code)];
    case "c":
      return [renderHeader(code, library)];
  }
}

function copyRuntime(): TextFile[] {
  const folder = join(TEMPLATES, "runtime");
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .map((name) => name.replaceAll("\\", "/"))
    .filter((name) => name.endsWith(".ts"))
    .map((name) => ({
      path: `src/runtime/${name}`,
      content: `// ${banner(`templates/runtime/${name}`)}\n${readText(join(folder, name)).text}`,
    }));
}

function copyAlgorithm({ name, source }: Algorithm): TextFile {
  const local = source.text.replace(/(?<=\bfrom )(["'])(.*?)\1/g, (whole, _, specifier: string) =>
    isSimdSpecifier(specifier) ? '"../simd.js"' : whole,
  );
  return { path: `src/algorithms/${name}`, content: `// ${banner(`algorithms/${name}`)}\n${local}` };
}

function renderManifest({ library, code, documents, slice }: CheckedLibrary, files: readonly TextFile[]): TextFile {
  const manifest: Manifest = {
    format: MANIFEST_FORMAT,
    targets: code.map(({ target }) => target.name),
    files: files.map((file) => file.path).sort(),
    algorithms: library.algorithms.map((algorithm) => algorithm.name),
    slice: slice && [...slice],
    documents: [...documents],
  };
  return { path: MANIFEST_FILE, content: `${JSON.stringify({ "//": banner(), ...manifest }, undefined, 2)}\n` };
}
