import { expect, test } from "vitest";
import { stringify } from "yaml";
import { openLibrary } from "../../generator/api/open.js";
import { Drafts } from "../../generator/compile/drafts.js";
import { routinesUsedBy } from "../../generator/compile/ir/usage.js";
import { compileLibrary } from "../../generator/compile/library-code.js";
import { labelOf } from "../../generator/model/library.js";
import { renderHeader } from "../../generator/render/header.js";
import { renderWat } from "../../generator/render/wat.js";
import { primitive } from "../support/definitions.js";
import { workspace } from "../support/workspace.js";

/** Each target's text, holes and faults. They must not depend on which targets were compiled before it. */
function compileAlike(options, names) {
  const { value: library, diagnostics } = openLibrary(options);
  expect(diagnostics).toEqual([]);
  const compile = (name, drafts) => {
    const target = library.targets.find((one) => one.name === name);
    const { value: code, diagnostics } = compileLibrary(library, target, drafts);
    const { content } = target.language === "wat" ? renderWat(code) : renderHeader(code, library);
    const holes = Array.from(code.holes, ([instance, reason]) => `${labelOf(instance)}: ${reason}`);
    return { outcome: { content, holes, faults: diagnostics.map(({ message }) => message) }, code };
  };
  const drafts = new Drafts();
  const compiled = names.map((name) => compile(name, drafts));
  for (const [position, name] of names.entries()) expect(compiled[position].outcome).toEqual(compile(name).outcome);
  return Object.fromEntries(compiled.map(({ outcome, code }, position) => [names[position], { ...outcome, code }]));
}

function compileCustom(primitives, helpers) {
  const project = workspace({ "defs/demo.yaml": stringify({ family: "demo", helpers, primitives }) });
  return compileAlike({ dirs: [project.path("defs")], builtin: false }, ["neon", "sse4", "avx2"]);
}

const entry = (name, portable, more) => primitive({ name, portable, ...more });
const on = (target, implementation) => ({ definitions: [{ target, implementation }] });
const routinesOf = ({ code }) => [...code.routines.values()].flat();

test("a target takes a copy of a body, which calls that target's own routines", () => {
  const { neon, avx2 } = compileCustom([
    entry("caller", "return V.leaf(n) + 1;", { params: { n: "int" } }),
    entry("leaf", "return n;", { params: { n: "int" }, ...on("avx2", "n * 2") }),
  ]);
  const [[original], [copy, leaf]] = [routinesOf(neon), routinesOf(avx2)];
  expect(copy.params[0]).toBe(original.params[0]);
  expect(routinesUsedBy([copy])[0]).toBe(leaf);
});

test.each([
  ["itself", "return V.lanes;"],
  ["through a helper", "return lanesOf(V);"],
  ["through a constant that an earlier body has used", "return LANES;"],
])("a body that asks for the width %s gets each target's own", (_, body) => {
  const helpers =
    "const LANES = f32.lanes;\nfunction lanesOf<T extends Float>(V: Simd<T>): int { return V.laneIndexes.length; }";
  const { sse4, avx2 } = compileCustom([entry("first", body), entry("second", body)], helpers);
  expect(sse4.content).toContain("ls_sse4_f32_second(void) { return 4; }");
  expect(avx2.content).toContain("ls_avx2_f32_second(void) { return 8; }");
});

test("a body that is inlined on one target gives way to another's definition", () => {
  const { neon, sse4 } = compileCustom([
    entry("caller", "return V.leaf();"),
    entry("leaf", "return 1;", { inline: true, ...on("sse4", "2") }),
  ]);
  expect(neon.content).toContain("ls_neon_f32_caller(void) { return 1; }");
  expect(sse4.content).toContain("ls_sse4_f32_caller(void) { return ls_sse4_f32_leaf(); }");
});

test("a hole reaches its callers, even one that drops the result", () => {
  const { neon, sse4 } = compileCustom([
    entry("a", "V.b(); return 0;"),
    entry("b", "return V.c();"),
    entry("c", "return 1;", { unsupported: [{ target: "sse4", reason: "It cannot." }] }),
  ]);
  expect([neon.holes.length, sse4.holes.length]).toEqual([0, 3]);
});

test("two bodies that are sound on different targets are a cycle where they meet", () => {
  const project = workspace({
    "defs/demo.yaml": stringify({
      family: "demo",
      primitives: [
        entry("a", "return V.b();", on("simd128", "(i32.const 1)")),
        entry("b", "return V.a();", on("neon", "1")),
      ],
    }),
  });
  const { sse4 } = compileAlike({ dirs: [project.path("defs")], builtin: false }, ["simd128", "neon", "sse4"]);
  expect(sse4.faults[0]).toContain("in the cycle a → b → a");
});

test("a copy and a target's own body share a table, and tables that differ in a sign of zero stay apart", () => {
  const helpers = "const PLUS = Float32Array.of(0, 1);\nconst MINUS = Float32Array.of(-0, 1);";
  const reading = (name, body) => entry(name, body, { params: { n: "int" }, returns: "element" });
  const { avx2 } = compileCustom(
    [reading("a", "return PLUS[n];"), reading("b", "return PLUS[n & V.lanes];"), reading("c", "return MINUS[n];")],
    helpers,
  );
  expect(avx2.content.match(/static const float ls_avx2_table/g)).toHaveLength(2);
});

test("the built-in library comes out the same with copies as without", () => {
  const { avx2 } = compileAlike({}, ["simd128", "avx2"]);
  expect(avx2.faults).toEqual([]);
});
