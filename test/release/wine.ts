import { execFileSync, spawnSync } from "node:child_process";
import { closeSync, openSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { PACKAGE_ROOT } from "../../generator/model/paths.js";

const NODE = join(PACKAGE_ROOT, ".out/nodes/windows/node.exe");

/** A Windows 10 of the run's own, since Node refuses an older one. It stays up, or each program would wait for it to start. */
export default function setup() {
  Object.assign(process.env, { WINEPREFIX: join(process.env.LANESMITH_TEST_SCRATCH, "wine"), WINEDEBUG: "-all" });
  const run = (program, ...args) => execFileSync(program, args, { stdio: "ignore" });
  run("wine", "winecfg", "-v", "win10");
  run("wineserver", "--wait");
  run("wineserver", "--persistent=600");
  run("wine", "wineboot");
  return () => spawnSync("wineserver", ["--kill"]);
}

/** Runs Node for Windows. It cannot write to a pipe from Linux, so all that it prints goes through a file. */
export function windowsNode(cwd, ...args) {
  const file = join(process.env.LANESMITH_TEST_SCRATCH, "printed.txt");
  const output = openSync(file, "w");
  const { status } = spawnSync("wine", [NODE, ...args], { cwd, stdio: ["ignore", output, output] });
  closeSync(output);
  return { status, printed: readFileSync(file, "utf8") };
}
