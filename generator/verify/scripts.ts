import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { temporaryFolder } from "../cache/temporary.js";
import { readText } from "../load/text.js";
import { type Diagnostic, Fault } from "../model/diagnostic.js";
import { PACKAGE_ROOT } from "../model/paths.js";
import { transpile } from "../render/distribution.js";
import type { TextFile } from "../render/files.js";
import type { HostCommand } from "./backend.js";

const HOST_FILES = ["templates/testing/node-host.ts", "templates/testing/protocol.ts", "runtime/element-types.ts"];

/** Runs work that needs a folder for a while. As with `attempt`, a fault becomes a diagnostic. */
export async function inScratchFolder<T>(
  diagnostics: Diagnostic[],
  work: (folder: string) => Promise<T>,
): Promise<T | undefined> {
  const folder = temporaryFolder("test");
  try {
    return await work(folder);
  } catch (thrown) {
    if (!(thrown instanceof Fault)) throw thrown;
    diagnostics.push(thrown.diagnostic);
    return undefined;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Writes TypeScript files as JavaScript modules that Node can run. */
export function writeScripts(folder: string, files: readonly TextFile[]): void {
  for (const file of files) {
    const { value, diagnostics } = transpile(file);
    if (diagnostics[0]) throw new Fault(diagnostics[0]);
    const path = join(folder, file.path.replace(/\.ts$/, ".js"));
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, value);
  }
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
}

/** A host that runs in Node. `call` is an expression for its `FrameCall`, over `host` and what `sources` export. */
export function writeNodeHost(folder: string, call: string, sources: readonly TextFile[] = []): HostCommand {
  const fixed = HOST_FILES.map((path) => ({ path, content: readText(join(PACKAGE_ROOT, path)).text }));
  writeScripts(folder, [...fixed, ...sources]);
  const main = join(folder, "main.js");
  writeFileSync(main, `import * as host from "./templates/testing/node-host.js";\nawait host.serve(${call});\n`);
  return { command: process.execPath, args: [main] };
}
