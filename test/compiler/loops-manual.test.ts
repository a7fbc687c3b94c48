import { beforeAll, expect, test } from "vitest";
import * as source from "../../examples/loops.simd.js";
import { describeLoops } from "../../generator/cli/build-report.js";
import { build } from "../../generator/index.js";
import { TARGETS } from "../support/kernels.js";
import { blocksOf, readPage } from "../support/manual.js";
import { workspace } from "../support/workspace.js";

const PAGE = "docs/loops.md";
const EXAMPLE = "examples/loops.simd.ts";

let project;
let result;
beforeAll(async () => {
  project = workspace({ "page.ts": blocksOf(PAGE, "ts").join("\n"), [EXAMPLE]: readPage(EXAMPLE) });
  result = await build({ files: [project.path("page.ts"), project.path(EXAMPLE)], out: project.path("out") });
});

test("the report is the one that the page shows", () => {
  const shown = blocksOf(PAGE, "console")[0].trimEnd().split("\n").slice(2);
  const lines = describeLoops(result).filter((line) => line.includes(EXAMPLE));
  expect(lines.map((line) => line.slice(line.indexOf(EXAMPLE)))).toEqual(shown);
});

test("the page's kernels run in lanes, and work", async () => {
  expect(result.diagnostics).toEqual([]);
  const lanes = result.loops.filter(({ file }) => file.endsWith("page.ts")).map(({ lanes }) => lanes.simd128);
  expect(lanes).toEqual([undefined, 16, 4, 4, 4]);
  const { edges, softmax } = await project.import("out/page.js");
  const [width, picture] = [40, new Uint8ClampedArray(120)];
  edges(
    picture,
    Uint8Array.from({ length: 120 }, (_, i) => i),
    width,
    3,
  );
  expect(Array.from(picture.subarray(width, 2 * width))).toEqual([0, ...Array(38).fill(2 + 2 * width), 0]);
  const shares = new Float32Array(10);
  softmax(
    shares,
    Float32Array.from({ length: 10 }, (_, i) => 500 + Math.log(i + 1)),
  );
  expect(Array.from(shares)).toEqual(Array.from({ length: 10 }, (_, i) => expect.closeTo((i + 1) / 55, 4)));
});

test.each(TARGETS)("the example's loops give what their source does on %s", async (target) => {
  const { countWords, distance, hash } = await project.import("out/loops.simd.js");
  const text = new TextEncoder().encode(" one two  three\n".repeat(9));
  expect(countWords.on(target)(text)).toBe(27);
  expect(hash.on(target)(text)).toBe(source.hash(text));
  const [a, b] = [Math.sin, Math.cos].map((wave) => Float32Array.from({ length: 131 }, (_, i) => wave(i)));
  expect(distance.on(target)(a, b)).toBeCloseTo(source.distance(a, b), 4);
});
