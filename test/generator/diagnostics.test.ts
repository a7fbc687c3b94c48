import { describe, expect, test } from "vitest";
import { check } from "../../generator/index.js";
import { checkYaml, demo } from "../support/definitions.js";
import { NATIVE_TARGETS } from "../support/native.js";
import { placesOf, workspace } from "../support/workspace.js";

/** The body starts at 11:25, or in a block at 12:11. */
const definition = (target, body) =>
  demo(
    `params: { a: register }\nreturns: register\nportable: return a;\ndefinitions:\n  - target: ${target}\n    implementation: ${body.replaceAll("\n", "\n      ")}`,
  );
const wat = (body) => definition("simd128", body);
const example = (text) =>
  demo(`params: { a: register }\nreturns: register\nportable: return a;\nexamples:\n  - ${text}`);
const immediateExample = (value) =>
  demo(
    `params: { n: { role: immediate, below: lanes } }\nportable: return;\nexamples: [{ args: [${value}], result: 0 }]`,
  );
const sound = demo("portable: return;");
const target = (name, lines) => `target: ${name}\nsummary: A test.\n${lines}\n`;

async function expectFault(_, text, code, places, message) {
  const { ok, diagnostics } = await checkYaml(text);
  expect(diagnostics).toMatchObject([{ severity: "error", code, message: expect.stringContaining(message) }]);
  expect(placesOf(diagnostics[0]).join(" ")).toBe(places);
  expect(ok).toBe(false);
}

// biome-ignore format: one fault a line
describe("a fault is reported once, at its place", () => {
  test.each([
    ["a body that begins with {{", wat("{{shape}}.abs"), "load/template-start", "11:25", "as a mapping, not as a template. Put it in quotes"],
    ["a body that is only {{…}}", wat("{{shape}}"), "load/template-start", "11:25", "begins with `{{`"],
    ["a body that begins with !", definition("scalar", "!a"), "load/yaml", "11:25", "as a tag, not as code"],
    ["a body that holds a colon", demo("portable: return 1 ? 2 : 3;"), "load/yaml", "6:15", "holds `: `"],
    ["a body that begins with a backtick", demo("portable: `a`"), "load/yaml", "6:15", "cannot begin with `"],
    ["a tab", `${sound}\treturns: int\n`, "load/tab", "7:1", "indented with a tab, which YAML forbids. Use spaces."],
    ["a no-break space", sound.replace("    types", "\u00a0\u00a0\u00a0\u00a0types"), "load/tab", "5:1", "no-break"],
    ["a no-break space after a key", sound.replace(": demo", ":\u00a0demo"), "load/yaml", "1:8", "an ordinary one after a colon"],
    ["a Markdown fence", `\`\`\`yaml\n${sound}`, "load/yaml", "1:1", "Markdown fence"],
    ["an unclosed quote", demo('portable: "return;\nreturns: int'), "load/yaml", "6:15", 'This " is never closed.'],
    ["a repeated key", demo("types: all"), "load/duplicate-key", "6:5 5:5", "The key `types` is repeated. Remove one"],
    ["two files pasted together", sound + sound, "load/duplicate-key", "7:1 1:1", "start a new document with `---`"],
    ["an unknown anchor", demo("params: &binary {}\nreturns: *binray"), "load/alias", "7:14", "Did you mean `binary`?"],
    ["an alias in its own anchor", demo("params: &p { a: *p }"), "load/alias", "6:21", "inside its own anchor"],
    ["a merge of text", demo("<<: text"), "load/yaml", "6:5", "After `<<:` comes the alias of a mapping"],
    ["the key __proto__", demo("params: { __proto__: int }"), "load/yaml", "6:15", "`__proto__` cannot be a key"],
  ])("in YAML: %s", expectFault);

  test.each([
    ["functor_name", demo("functor_name: bar"), "schema/unknown-key", "6:5", "Unknown key `functor_name`. Did you mean `functor`?"],
    ["ctype", sound.replace("types", "ctype"), "schema/unknown-key", "5:5", "Unknown key `ctype`. Did you mean `types`?"],
    ["target_extension", wat("(nop)").replace("target", "target_extension"), "schema/unknown-key", "10:9", "Did you mean `target`?"],
    ["a key like none", `${sound}zzz: 1\n`, "schema/unknown-key", "7:1", "The keys here are `family`, "],
    ["a primitive with no list around it", "family: demo\nfunctor_name: foo\n", "schema/unknown-key", "2:1", "Did you mean `functor`, in an entry of the list `primitives`?"],
    ["a C type", sound.replace("f32", "uint8_t"), "schema/wrong-value", "5:13", "Did you mean `u8`?"],
    ["types with no brackets", sound.replace("[f32]", "f32, f64"), "schema/wrong-value", "5:12", "Did you mean `[f32, f64]`?"],
    ["a missing summary", sound.replace(/ +summary.*\n/, ""), "schema/missing-key", "3:5", "The key `summary` is missing. Add it, as in"],
    ["a value that is a comment", demo("portable: #1"), "schema/wrong-type", "6:15", "A `#` after a space begins a comment."],
    ["parameters as a list", demo("params: [a]"), "schema/wrong-type", "6:13", "Write it as `{ name: value, … }`."],
    ["a list for a document", "- name: foo\n", "schema/wrong-type", "1:1", "begins with `family:` or `target:`"],
    ["a path for a name", sound.replace("demo", "../../up"), "schema/wrong-value", "1:9", "Use letters, digits"],
    ["a reserved word as a name", sound.replace("foo", "class"), "primitive/reserved-word", "3:11", "`class` is a reserved word. Choose another name."],
    ["a name of the runtime", sound.replace("foo", "hasType"), "primitive/reserved-word", "3:11", "`hasType` is a reserved word."],
    ["an unknown functor", `${sound}extensions:\n  - functor: fooo\n`, "primitive/unknown-functor", "8:14", "Did you mean `foo`?"],
    ["an override of nothing", demo("override: true"), "primitive/unknown-functor", "3:11", "Unknown functor `foo`."],
    ["an empty override", `${sound}  - { name: foo, override: true }\n`, "primitive/override", "7:5", "replaces nothing"],
    ["an override with other parameters", `${sound}  - { name: foo, override: true, params: { a: int }, portable: ";" }\n`, "primitive/override", "7:42", "keeps the parameters of `foo`: `()`"],
    ["a default past its immediate's range", demo("params: { n: { role: immediate, below: bits, default: 32 } }"), "primitive/signature", "6:59", "at least 0 and less than 32."],
    ["a default of -0", demo("params: { x: { role: element, default: -0.0 } }"), "primitive/signature", "6:44", "cannot be -0"],
    ["a default that would be rounded", demo("params: { x: { role: element, default: 18446744073709551615 } }"), "schema/wrong-type", "6:44", "no integer beyond 2^53."],
    ["a second type that fits no first", demo("params: { to: { role: type, types: u8, width: same } }"), "primitive/signature", "6:51", "there is no function to make"],
    ["a hole for a second type that it lacks", demo("params: { to: { role: type, types: u8 } }\nportable: return;\nunsupported: [{ target: scalar, to: i8, reason: No. }]"), "primitive/types", "8:41", "The `type` parameter is for u8, not for `i8`."],
    ["a name of the runtime for a parameter", demo("params: { checkImmediate: int }"), "primitive/reserved-word", "6:15", "is a reserved word."],
    ["an example at no width", example("{ bits: 100, args: [1], result: 1 }"), "schema/wrong-value", "10:17", "`100` is not valid for `bits`."],
  ])("in the keys: %s", expectFault);

  test.each([
    ["an unknown instruction", wat("|\n(nop)\n({{shape}}.sqr (local.get $a))"), "wasm/syntax", "13:12", "`f32x4.sqr` is not a WebAssembly instruction. Did you mean `f32x4.sqrt`?"],
    ["an unknown local", wat("|\n({{shape}}.add\n\n  (local.get $a) (local.get $b))"), "wasm/syntax", "14:39", "There is no local `$b`. Use `$a`"],
    ["a missing operand", wat("(f32x4.add (local.get $a))"), "wasm/syntax", "11:26", "An operand or the result is missing"],
    ["an operand of the wrong type", wat("|\n(nop)\n(f32x4.add (local.get $a) (i32.const 1))"), "wasm/invalid", "13:12", "`f32x4.add` is not valid here"],
    ["a result of the wrong type", wat("(i32.const 1)"), "wasm/invalid", "11:26", "It must leave one `v128`."],
    ["an instruction of another target", wat("(f32x4.relaxed_min (local.get $a) (local.get $a))"), "wasm/invalid", "11:26", "simd128 does not."],
    ["an unclosed parenthesis", wat("(f32x4.abs (local.get $a)"), "wasm/syntax", "11:25", "never closed"],
    ["a parenthesis too many", wat("(local.get $a))"), "wasm/syntax", "11:39", "closes nothing"],
    ["TypeScript that does not parse", definition("scalar", "|\nconst b = {{bits}};\nreturn a + * b;"), "kernel/syntax", "13:22", "Expression expected."],
    ["an unknown name", definition("scalar", "a + {{bits}} + c"), "kernel/name", "11:40", "Unknown name `c`. The parameters are `a`."],
    ["an unknown name in a reference", demo("params: { a: register }\nreturns: register\nportable: return a;\nreference: Mat.PI"), "kernel/name", "9:16", "Did you mean `Math`?"],
    ["a wrong annotation", demo("params: { a: register }\nportable: |\n  const x: number = a;"), "kernel/type", "8:25", "This is a `Vec<f32>`, not a `number`."],
    ["a wrong argument", demo("params: { a: register }\nportable: V.foo(1);"), "kernel/call", "7:21", "must be a `Vec<f32>`, not a `number`."],
    ["an unclosed block", definition("scalar", "a {{#if isFloat}}"), "template/syntax", "11:25", "does not parse"],
    ["a helper of Handlebars", definition("scalar", "a {{lookup a b}}"), "template/unsupported", "11:27", "A body can use `{{variable}}`"],
    ["a parameter declared again", demo("params: { a: int }\nportable: const a = 1;"), "kernel/name", "7:21", "`a` is declared already."],
    ["a name declared twice in a block", definition("scalar", "|\n{ let b = 1;\n  let b = 2; }\nreturn a;"), "kernel/name", "13:17", "`b` is declared already."],
    ["a reference that declares V", demo("portable: return;\nreference: { body: const V = 1; return; }"), "kernel/name", "7:30", "`V` is declared already."],
    ["a helper named as a namespace", `${sound}helpers: const f32 = 1;\n`, "kernel/name", "7:16", "`f32` is declared already."],
    ["an import among the helpers", `${sound}helpers: import { x } from "y";\n`, "kernel/import", "7:10", "Helpers are not a module."],
  ])("in a body: %s", expectFault);

  test.each([
    ["too many arguments", example("{ args: [1, 2], result: 1 }"), "test/example", "10:9", "This has 2 arguments, but `foo` takes (a: register)."],
    ["a word for an argument", example("{ args: [one], result: 1 }"), "test/example", "10:9", "`one` is not a number."],
    ["a word in a later vector of the result", example("{ args: [[1, 2, 3, 4, 5]], result: [1, 2, 3, 4, five] }"), "test/example", "10:9", "`five` is not a number."],
    ["a fraction for an immediate", immediateExample(1.5), "test/example", "8:16", "`1.5` is not a value of the immediate `n`."],
    ["an immediate that no type takes", immediateExample(4), "test/example", "8:16", "This would never run"],
  ])("in an example: %s", expectFault);
});

// biome-ignore format: one fault a line
test.each([
  ["a cycle", `${target("a", "extends: b")}---\n${target("b", "extends: a")}`, "7:10", "Targets extend each other: a → b → a. Break the cycle."],
  ["an unknown parent", target("a", "extends: simd12"), "3:10", "Unknown target `simd12`. Did you mean `simd128`?"],
  ["a reserved word", target("max", "extends: scalar"), "1:9", "`max` is a reserved word."],
  ["a width that its registers lack", target("a", "extends: simd128\nbits: 256"), "4:7", "A register of `simd128` has `bits: 128`."],
  ["a variable that would never be read", target("a", "extends: simd128\nvariables: { lanes: 3 }"), "4:14", "Every body has `{{lanes}}` already."],
  ["no language", target("a", "bits: 128"), "1:1", "needs `language` and `bits`"],
  ["an unknown feature", target("a", "extends: simd128\nfeatures: [RelaxdSIMD]"), "1:1", "Did you mean `RelaxedSIMD`?"],
])("a target with %s is refused", async (_, text, place, message) => {
  const { diagnostics } = await checkYaml(text);
  expect(diagnostics).toMatchObject([{ message: expect.stringContaining(message) }]);
  expect(placesOf(diagnostics[0])).toEqual([place]);
});

test.skipIf(!NATIVE_TARGETS.includes("sse4"))("an error in C is reported at its line", async () => {
  const text = definition("sse4", "|\n{{register}} b = a;\nreturn _mm_add_ps(b, c);");
  const { diagnostics } = await checkYaml(text);
  expect(diagnostics).toMatchObject([{ code: "c/compile", message: expect.stringContaining("undeclared") }]);
  expect(placesOf(diagnostics[0])).toEqual(["13:11"]);
});

test("a cycle among portable bodies names its members", async () => {
  const { diagnostics } = await checkYaml(
    `${demo("portable: V.bar();")}  - { name: bar, summary: A test., types: f32, portable: V.foo(); }\n`,
  );
  expect(diagnostics.map((one) => [placesOf(one)[0], /cycle (.*?)\./.exec(one.message)[1]])).toEqual([
    ["6:15", "bar → foo → bar"],
    ["7:58", "foo → bar → foo"],
  ]);
});

test("one run reports the faults of every stage, and none that only follow from them", async () => {
  const entry = (name, lines) =>
    `  - name: ${name}\n    summary: A test.\n    types: f32\n${lines.replace(/^/gm, "    ")}\n`;
  const text = [
    "family: demo\nprimitives:\n",
    entry("slip", "portable: {{x}}"),
    entry("repeated", "types: all"),
    entry("key", "ctype: float"),
    entry("order", "params: { a: int..., b: int }"),
    entry("unknown", "portable: V.nothing();"),
    entry("instruction", "portable: return;\ndefinitions: [{ target: simd128, implementation: (nope) }]"),
    entry("target", "definitions: [{ target: simd12, implementation: (nop) }]"),
    entry("caller", "portable: V.slip(); V.key(); V.order(1, 2);"),
  ].join("");
  const { diagnostics } = await checkYaml(text);
  expect(diagnostics.map((one) => `${placesOf(one)[0]} ${one.code}`)).toEqual([
    "6:15 load/template-start",
    "10:5 load/duplicate-key",
    "14:5 schema/unknown-key",
    "18:18 primitive/signature",
    "22:17 kernel/unknown-primitive",
    "27:55 wasm/syntax",
    "31:29 primitive/unknown-target",
  ]);
});

test("a syntax error in an algorithm is reported, though nothing uses the file", async () => {
  const project = workspace({ "defs/demo.yaml": sound, "defs/algorithms/spare.ts": "export function f( {}\n" });
  const { diagnostics } = await check({ dirs: [project.path("defs")], builtin: false });
  expect(diagnostics).toMatchObject([
    { code: "kernel/syntax", locations: [{ file: project.path("defs/algorithms/spare.ts") }] },
  ]);
});
