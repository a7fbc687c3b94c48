// Stands in for the generator's API. It would take many minutes under emulation, so it runs outside, and cross-compiles.
import { execFileSync } from "node:child_process";

const BUILD = `import { build } from "lanesmith";
  console.log(JSON.stringify(await build(JSON.parse(process.argv[1]))));`;

export async function build(options) {
  const args = ["--input-type=module", "--eval", BUILD, JSON.stringify(options)];
  const env = { ...process.env, CC: "aarch64-linux-gnu-gcc" };
  return JSON.parse(execFileSync(process.env.OUTSIDE_NODE, args, { env, encoding: "utf8", maxBuffer: 2 ** 28 }));
}
