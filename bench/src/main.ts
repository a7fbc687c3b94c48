// `npm run bench [SUITE…]`. Each file in suites/ is a suite, and exports `run`.
import { readdirSync } from "node:fs";
import { cpus } from "node:os";

const folder = new URL("suites/", import.meta.url);
const suites = readdirSync(folder).flatMap((file) => /^(.*)\.js$/.exec(file)?.[1] ?? []);
const asked = process.argv.slice(2);
const unknown = asked.find((name) => !suites.includes(name));
if (unknown !== undefined) {
  console.error(`Unknown suite \`${unknown}\`. The suites are: ${suites.join(", ")}.`);
  process.exit(2);
}

console.log(
  `Node ${process.versions.node} on ${cpus()[0]?.model}. Ratios are medians, with the range over the rounds.`,
);
for (const name of asked.length > 0 ? asked : suites) {
  const suite: { run(): Promise<void> } = await import(new URL(`${name}.js`, folder).href);
  await suite.run();
}
