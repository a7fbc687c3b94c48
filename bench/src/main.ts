// `npm run bench [SUITE…]`. Each file in suites/ is a suite, and exports `run`.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { cpus } from "node:os";
import { fileURLToPath } from "node:url";

const folder = new URL("suites/", import.meta.url);
const suites = readdirSync(folder).flatMap((file) => /^(.*)\.js$/.exec(file)?.[1] ?? []);
const asked = process.argv.slice(2);
const unknown = asked.find((name) => !suites.includes(name));
if (unknown !== undefined) {
  console.error(`Unknown suite \`${unknown}\`. The suites are: ${suites.join(", ")}.`);
  process.exit(2);
}

/** A process each, since one suite can slow another's plain loops: a single detached buffer does so in V8. */
function passesAlone(name: string): boolean {
  const args = [...process.execArgv, fileURLToPath(import.meta.url), name];
  return spawnSync(process.execPath, args, { stdio: "inherit" }).status === 0;
}

if (asked.length === 1) {
  const machine = `Node ${process.versions.node} on ${cpus()[0]?.model}`;
  console.log(`\n## ${asked[0]}\n\n${machine}. Ratios are medians, with the range over the rounds.`);
  const suite: { run(): Promise<void> } = await import(new URL(`${asked[0]}.js`, folder).href);
  await suite.run();
} else {
  const failed = (asked.length > 0 ? asked : suites).filter((name) => !passesAlone(name));
  if (failed.length > 0) {
    console.error(`\nThese suites failed: ${failed.join(", ")}.`);
    process.exit(1);
  }
}
