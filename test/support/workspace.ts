import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import { PACKAGE_ROOT } from "../../generator/model/paths.js";

/** A user's project, with this checkout installed as `lanesmith`. */
export function workspace(files = {}) {
  const dir = mkdtempSync(join(process.env.LANESMITH_TEST_SCRATCH, "project-"));
  const path = (...parts) => join(dir, ...parts);
  const write = (name, content) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
  };
  const node = (args, env = {}) =>
    spawnSync(process.execPath, args, { cwd: dir, encoding: "utf8", env: { ...process.env, ...env } });
  write("package.json", '{ "type": "module" }');
  mkdirSync(path("node_modules"));
  symlinkSync(PACKAGE_ROOT, path("node_modules/lanesmith"));
  for (const [name, content] of Object.entries(files)) write(name, content);
  return {
    dir,
    path,
    write,
    node,
    read: (name) => readFileSync(path(name), "utf8"),
    import: (name) => import(pathToFileURL(path(name)).href),
    cli: (...args) => node([join(PACKAGE_ROOT, "bin/lanesmith.js"), ...args]),
    /** Every file under a folder, with its content. */
    snapshot: (folder) =>
      Object.fromEntries(
        readdirSync(path(folder), { recursive: true, withFileTypes: true })
          .filter((entry) => entry.isFile())
          .map((entry) => join(entry.parentPath, entry.name))
          .map((file) => [relative(path(folder), file), readFileSync(file, "utf8")]),
      ),
  };
}

/** `line:column` of each of a diagnostic's locations. */
export function placesOf({ locations }) {
  return locations.map(({ line, column }) => `${line}:${column}`);
}
