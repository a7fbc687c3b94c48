import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "vitest";
import { PACKAGE_ROOT } from "../../generator/model/paths.js";
import { ARRAY_CHECKS, KERNEL_CHECKS } from "./app/checks.js";

/** A program from this folder's own package.json. */
export const tool = (name) => join(import.meta.dirname, "node_modules/.bin", name);

/** A Node that `need_runtimes` in .ci/installing.sh has installed. */
export const nodeFrom = (name) => join(PACKAGE_ROOT, ".out/nodes", name, "bin/node");

const freshFolder = () => mkdtempSync(join(process.env.LANESMITH_TEST_SCRATCH, "install-"));

/** Gives what the command prints, and fails with that if the command does. */
export function run(cwd, command, ...args) {
  const { status, stdout, stderr, error } = spawnSync(command, args, { cwd, encoding: "utf8", maxBuffer: 2 ** 26 });
  expect(status, `${command} ${args.join(" ")}\n${error ?? stdout + stderr}`).toBe(0);
  return stdout;
}

function once(make) {
  let value;
  return () => (value ??= make());
}

function pack(folder) {
  const destination = freshFolder();
  const printed = run(folder, "npm", "pack", "--silent", "--ignore-scripts", "--pack-destination", destination);
  return join(destination, printed.trim().split("\n").at(-1));
}

export const rootTarball = once(() => pack(PACKAGE_ROOT));
export const libraryTarball = once(() => pack(join(PACKAGE_ROOT, "generated")));

/** A repository of the files as they are now, committed or not. Like a clone, it has no `dist/`. */
export function gitUrl() {
  const copy = freshFolder();
  const files = run(PACKAGE_ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const file of files.filter((name) => name && existsSync(join(PACKAGE_ROOT, name)))) {
    cpSync(join(PACKAGE_ROOT, file), join(copy, file));
  }
  run(copy, "git", "init", "--quiet");
  run(copy, "git", "add", ".");
  const settings = ["-c", "user.name=Test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"];
  run(copy, "git", ...settings, "commit", "--quiet", "--message", "Snapshot");
  return `git+${pathToFileURL(copy)}`;
}

/** A copy of app/ outside the checkout, with the package installed. */
export function install(source) {
  const app = freshFolder();
  cpSync(join(import.meta.dirname, "app"), app, { recursive: true });
  writeFileSync(join(app, "package.json"), '{ "private": true, "type": "module" }');
  run(app, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", source);
  return app;
}

export const lanesmith = (app, ...args) => run(app, join(app, "node_modules/.bin/lanesmith"), ...args);

export function installAndBuild(source) {
  const app = install(source);
  lanesmith(app, "build", "kernels.simd.ts", "--out", "out");
  return app;
}

export const appFromTarball = once(() => installAndBuild(rootTarball()));

/** Every check has passed, and on the target that the host ought to get. */
export function expectPassed(printed, target, { kernels = true } = {}) {
  const names = Object.keys({ ...ARRAY_CHECKS, ...(kernels && KERNEL_CHECKS) });
  expect(JSON.parse(printed)).toEqual({
    outcomes: Object.fromEntries(names.map((name) => [name, "ok"])),
    targets: Array(kernels ? 2 : 1).fill(expect.stringMatching(target)),
  });
}

export const ANY_WASM = /^(simd128|relaxed)$/;
