import { beforeAll, describe, expect, test } from "vitest";
import { build, generate } from "../../generator/index.js";
import { NATIVE_TARGETS } from "../support/native.js";
import { workspace } from "../support/workspace.js";

const lacking = NATIVE_TARGETS.at(-1);

describe.skipIf(!lacking)("a file whose only kernel needs what a C target lacks", () => {
  let project;
  beforeAll(async () => {
    project = workspace({
      "defs/demo.yaml": `family: demo
primitives:
  - name: seven
    summary: Gives seven.
    types: i32
    params: {}
    returns: int
    portable: return 7;
    unsupported: [{ target: ${lacking}, reason: Not there. }]
`,
      "k.ts": `import { i32 } from "./library/dist/simd.js";
        export function seven(): number { return i32.seven(); }`,
    });
    const slice = { types: "i32", primitives: "seven", targets: `min relaxed ${lacking}` };
    const { diagnostics } = await generate({ dirs: [project.path("defs")], out: project.path("library"), ...slice });
    expect(diagnostics).toEqual([]);
  });

  async function outcomeOf(out, options, env = {}) {
    const { kernels } = await build({ files: [project.path("k.ts")], out: project.path(out), ...options });
    const script = `import("./${out}/k.js").then(({ seven }) => console.log(seven.target, seven()))`;
    const { stdout, stderr } = project.node(["-e", script], env);
    return { targets: kernels[0].targets, printed: stdout.trim() || stderr };
  }

  test("runs on the next target when that one is forced", async () => {
    const { printed } = await outcomeOf("forced", { targets: lacking }, { LANESMITH_TARGET: lacking });
    expect(printed).toBe("simd128 7");
  });

  test("does not depend on relaxed SIMD when that target is the baseline", async () => {
    expect(await outcomeOf("baseline", { baseline: lacking })).toEqual({
      targets: ["relaxed", "simd128"],
      printed: expect.stringMatching(/^(relaxed|simd128) 7$/),
    });
  });
});
