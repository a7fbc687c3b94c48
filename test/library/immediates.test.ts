import { expect, test } from "vitest";
import { generate } from "../../generator/index.js";
import { workspace } from "../support/workspace.js";

const DEFINITIONS = `
family: demo
primitives:
  - name: plus
    summary: Adds two constants.
    types: [f64]
    params: { free: immediate, offset: { role: immediate, below: lanes } }
    returns: element
    portable: return free + offset;
`;

test("`/scalar` and `/simd` take an immediate alike", async () => {
  const project = workspace({ "defs/demo.yaml": DEFINITIONS });
  const alone = { targets: ["scalar"], builtin: false };
  const { diagnostics } = await generate({ dirs: [project.path("defs")], out: project.path("lib"), ...alone });
  expect(diagnostics).toEqual([]);
  for (const entry of ["scalar", "simd"]) {
    const { f64 } = await project.import(`lib/dist/${entry}.js`);
    expect([f64.plus(1.5, 0), f64.plus(2 ** 32 + 3, 0)], entry).toEqual([1, 3]);
    expect(() => f64.plus(0, 2), entry).toThrow("`offset` must be an integer from 0 to");
  }
});
