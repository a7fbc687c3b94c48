import { beforeAll, expect, test } from "vitest";
import { check, generate } from "../../generator/index.js";
import { placesOf, workspace } from "../support/workspace.js";

const entry = (name, bits) => `  - name: ${name}
    summary: Größe in Bits, 大きさ 🙂.
    types: [f32]
    returns: int
    portable: |
      const size = ${bits};
      return size;
`;
const header = "family: demo\nprimitives:\n";
const CLEAN = header + entry("first", 1) + entry("second", 2);
const MERGED = `${header}  - &shared
${entry("first", 1).replace("  - ", "    ")}  - <<: *shared
    name: second
    portable: |
      const size = 2;
      return size;
`;
const utf16 = (text) => Buffer.from(text, "utf16le");

async function packageFrom(files, folder = "defs") {
  const project = workspace(
    Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text])),
  );
  const options = { dirs: [project.path(folder)], builtin: false, targets: "min", out: project.path("my lib") };
  expect((await generate(options)).diagnostics).toEqual([]);
  return project.snapshot("my lib");
}

let clean;
beforeAll(async () => {
  clean = await packageFrom({ "demo.yaml": CLEAN });
});

test("text that is not ASCII reaches the package", () => {
  expect(clean["src/simd-types.ts"]).toContain("Größe in Bits, 大きさ 🙂.");
});

test.each([
  ["a byte-order mark", `\ufeff${CLEAN}`],
  ["UTF-16 and CRLF, as Windows saves them", utf16(`\ufeff${CLEAN.replaceAll("\n", "\r\n")}`)],
  ["big-endian UTF-16", utf16(`\ufeff${CLEAN}`).swap16()],
  ["UTF-16 with no mark", utf16(CLEAN)],
  ["CR alone", CLEAN.replaceAll("\n", "\r")],
  ["no newline at the end", CLEAN.trimEnd()],
  ["several documents", `---\n${header}${entry("second", 2)}---\n# nothing\n---\n${header}${entry("first", 1)}...\n`],
  ["an anchor and a merge key", MERGED],
])("a file with %s gives the same package", async (_, content) => {
  expect(await packageFrom({ "demo.yaml": content })).toEqual(clean);
});

test("empty files, other files and spaces in the path change nothing", async () => {
  const files = { "empty.yaml": "", "notes.yml": "# later\n", "lanesmith.config.yaml": "out: lib\n", "a.txt": "[" };
  expect(await packageFrom({ "demo.yaml": CLEAN, ...files }, "my définitions [1]")).toEqual(clean);
});

test(".yml is read as .yaml is", async () => {
  const renamed = JSON.stringify(await packageFrom({ "demo.yml": CLEAN })).replaceAll("demo.yml", "demo.yaml");
  expect(JSON.parse(renamed)).toEqual(clean);
});

async function faultsIn(content) {
  const project = workspace({ "defs/demo.yaml": content });
  const { diagnostics } = await check({ dirs: [project.path("defs")], builtin: false, targets: "min" });
  return diagnostics.map((one) => `${placesOf(one)} ${one.code}: ${one.message}`);
}

const withBody = (key, body) => `${header}  - { name: foo, summary: A test., types: all, ${key},\n      ${body} }\n`;
const template = (text) => withBody("portable: ';'", `definitions: [{ target: simd128, implementation: '${text}' }]`);
const laughs = Array.from({ length: 30 }, (_, n) => `a${n + 1}: &a${n + 1} [*a${n}, *a${n}]\n`).join("");
const link = (n) =>
  `  - { name: p${100 + n}, summary: A test., types: f32, portable: ${n < 100 ? `V.p${101 + n}();` : ";"} }\n`;
const immediate = "{ role: immediate, below: 256 }";

// biome-ignore format: one fault a line
test.each([
  ["a legacy code page", Buffer.from(CLEAN, "latin1"), /^4:16 load\/encoding: This is not valid UTF-8. Save the file as UTF-8/],
  ["UTF-32", Buffer.from([0xff, 0xfe, 0, 0, 0x61, 0, 0, 0]), /^1:1 load\/encoding: This is UTF-32/],
  ["too many bytes", "#".repeat(2 ** 23 + 1), /^1:1 limit\/file-size: .* limit of 8 MB/],
  ["deep nesting", `a: ${"[".repeat(100_000)}`, /^1:66 limit\/nesting: .* limit of 64 levels/],
  ["aliases that multiply", `a0: &a0 [x]\n${laughs}`, /^20:12 limit\/aliases: .* expand to 32 MB/],
  ["a deeply nested body", withBody("priority: 0", `portable: '${"(".repeat(50_000)}'`), /^4:218 limit\/nesting: .* 200 brackets/],
  ["an endless sum", withBody("returns: int", `portable: 'return ${"1+".repeat(20_000)}1;'`), /^4:25 limit\/nesting: .* 500 levels/],
  ["an endless negation", withBody("returns: boolean", `portable: 'return ${"!".repeat(50_000)}1;'`), /^4:18 limit\/nesting: .* 500 levels/],
  ["a long chain of calls", header + Array.from({ length: 101 }, (_, n) => link(n)).join(""), /^102:59 limit\/nesting: .* 100 deep/],
  ["deeply nested blocks", template("{{#if bits}}".repeat(65)), /^4:825 limit\/nesting: .* 64 blocks/],
  ["a template that multiplies", template("{{#each laneIndexes}}".repeat(9) + "{{/each}}".repeat(9)).replace("all", "u8"), /^4:57 limit\/template: .* limit of 1 MB/],
  ["too many functions", withBody("portable: ';'", `params: { a: ${immediate}, b: ${immediate}, c: ${immediate} }`), /^3:5 limit\/functions: .*`foo` gives 167772180/],
])("a file with %s is refused", async (_, content, fault) => {
  expect(await faultsIn(content)).toEqual([expect.stringMatching(fault)]);
});

test("code just within the limits is accepted", async () => {
  const sum = `portable: 'return ${"a+".repeat(490)}a;'`;
  expect(await faultsIn(withBody("params: { a: int }, returns: int", sum))).toEqual([]);
});

test("an anchor may be used hundreds of times", async () => {
  const uses = Array.from({ length: 300 }, (_, n) => `  - { <<: *shared, name: copy${n} }\n`);
  expect(await faultsIn(MERGED + uses.join(""))).toEqual([]);
});

test("a fault keeps its place in a file with a mark and CRLF", async () => {
  const saved = utf16(`\ufeff${CLEAN.replace("return size", "return sise").replaceAll("\n", "\r\n")}`);
  expect(await faultsIn(saved)).toEqual([expect.stringMatching(/^9:14 kernel\/name: .*`sise`/)]);
});

test("a file that cannot be read hides no fault in another, and what it may declare is not missed", async () => {
  const other = `family: other
primitives:
  - { name: a, summary: A., types: f32, portable: V.first(); }
  - { name: b, summary: B., types: f32, portable: return 1; }`;
  const project = workspace({ "defs/demo.yaml": Buffer.from(CLEAN, "latin1"), "defs/other.yaml": other });
  const { diagnostics } = await check({ dirs: [project.path("defs")], builtin: false, targets: "min" });
  expect(diagnostics.map(({ code }) => code)).toEqual(["load/encoding", "kernel/type"]);
});
