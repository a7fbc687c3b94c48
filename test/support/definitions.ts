import { stringify } from "yaml";
import { check } from "../../generator/index.js";
import { workspace } from "./workspace.js";

/** A primitive with only what a test cares about spelled out. */
export function primitive(fields) {
  return { summary: "A test.", types: ["f32"], returns: "int", portable: "return 0;", ...fields };
}

export function family(primitives, name = "demo") {
  return stringify({ family: name, primitives }, { aliasDuplicateObjects: false });
}

/** A family whose one primitive, `answer`, returns the value. */
export const answering = (value, name) => family([primitive({ name: "answer", portable: `return ${value};` })], name);

/** One primitive, `foo`. The lines that a test adds start at line 6. */
export const demo = (lines) =>
  `family: demo\nprimitives:\n  - name: foo\n    summary: A test.\n    types: [f32]\n${lines.replace(/^/gm, "    ")}\n`;

/** Checks one file. The built-in primitives are left out unless the test needs them, which is much faster. */
export function checkYaml(text, options = {}) {
  const project = workspace({ "defs/demo.yaml": text });
  return check({ dirs: [project.path("defs")], builtin: false, collisions: true, ...options });
}
