import { docs } from "../../generator/index.js";
import { family, primitive } from "./definitions.js";
import { workspace } from "./workspace.js";

export const SUMMARY =
  'Ends </script><script>window.ran = 1</script> <img src=x onerror="window.ran = 2"> `<b>` {{x}} */ &amp; é `';

const identity = { params: { a: "register" }, returns: "register", portable: "return a;" };
const withIMask = { params: { a: "imask" }, returns: "imask", portable: "return a;" };

export const DEFINITIONS = family([
  primitive({
    ...identity,
    name: "constructor",
    summary: SUMMARY,
    types: ["i32", "f32"],
    definitions: [{ target: "simd128", types: "f32", implementation: "(local.get $a) (; <i>kept</i> ;)" }],
    unsupported: [{ target: "scalar", types: "i32", reason: "<u>No</u> | never." }],
  }),
  primitive({ ...identity, name: "same", priority: 1, examples: [{ args: [[1.5, "NaN"]], result: [1.5, "NaN"] }] }),
  primitive({ ...withIMask, name: "same", functor: "sameIMask", summary: "Keeps a selection." }),
  primitive({ ...identity, name: "hidden", internal: true }),
]);

/** A site for a few custom primitives alone, which is much faster than one with the built-in ones. */
export async function makeSite(project = workspace({ "defs/demo.yaml": DEFINITIONS }), options = {}) {
  const defaults = { dirs: [project.path("defs")], out: project.path("site"), builtin: false, targets: "min relaxed" };
  return { project, ...(await docs({ ...defaults, ...options })) };
}
