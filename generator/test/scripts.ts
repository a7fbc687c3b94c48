import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { readText } from "../load/text.js";
import { Fault } from "../model/diagnostic.js";
import { TEMPLATES } from "../model/paths.js";
import { transpile } from "../render/distribution.js";
import type { TextFile } from "../render/files.js";
import type { HostCommand } from "./backend.js";

const HOST_FILES = ["testing/node-host.ts", "testing/protocol.ts", "runtime/element-types.ts"];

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
  const fixed = HOST_FILES.map((path) => ({ path, content: readText(join(TEMPLATES, path)).text }));
  writeScripts(folder, [...fixed, ...sources]);
  const main = join(folder, "main.js");
  writeFileSync(main, `import * as host from "./testing/node-host.js";\nawait host.serve(${call});\n`);
  return { command: process.execPath, args: [main] };
}
