import { join } from "node:path";
import { type Diagnostic, hasErrors } from "../model/diagnostic.js";
import type { TextFile } from "../render/files.js";
import { renderSite } from "../site/site.js";
import { loadOracle } from "../verify/oracle.js";
import { inScratchFolder } from "../verify/scripts.js";
import { commit } from "../write/commit.js";
import { findDrift, refuseForeign } from "../write/ownership.js";
import { type AnalysisOptions, analyze } from "./analyze.js";

export interface DocsOptions extends AnalysisOptions {
  /** The site's folder. */
  readonly out: string;
  /** The default is `Lanesmith`. */
  readonly title?: string | undefined;
}

export interface DocsResult {
  readonly ok: boolean;
  readonly diagnostics: readonly Diagnostic[];
  /** The site's files, the page to open first. */
  readonly outputs: readonly string[];
}

export async function docs(options: DocsOptions): Promise<DocsResult> {
  const { out, title = "Lanesmith" } = options;
  const { checked, collisions, ...analysis } = await analyze(options);
  if (!checked) return { ok: false, diagnostics: analysis.diagnostics, outputs: [] };
  options.onProgress?.("rendering the site");
  const diagnostics = [...analysis.diagnostics];
  const files = await inScratchFolder(diagnostics, async (folder) =>
    renderSite({ ...checked, title, collisions, oracle: await loadOracle(checked.library, checked.reference, folder) }),
  );
  if (files) diagnostics.push(...writeSite(out, files));
  const ok = !hasErrors(diagnostics);
  return { ok, diagnostics, outputs: ok && files ? files.map(({ path }) => join(out, path)) : [] };
}

function writeSite(folder: string, files: readonly TextFile[]): readonly Diagnostic[] {
  const { foreign, changed, missing, orphaned } = findDrift(folder, files, "site");
  if (foreign.length > 0) return refuseForeign(folder, foreign);
  const stale = files.filter(({ path }) => changed.includes(path) || missing.includes(path));
  return commit(folder, stale, orphaned);
}
