import fc from "fast-check";
import { expect, test } from "vitest";
import { openLibrary } from "../../generator/api/open.js";
import { checkYaml, family, primitive } from "../support/definitions.js";
import { placesOf, workspace } from "../support/workspace.js";

const errorsIn = ({ diagnostics }) => diagnostics.filter(({ severity }) => severity === "error");
const besideBuiltIn = (entries) =>
  openLibrary({ dirs: [workspace({ "defs/demo.yaml": family(entries) }).path("defs")] });

/** The entries after each of the fixes that a message offers. */
function afterEachFix(entries, { message }) {
  const functorOf = ({ name, functor = name }) => functor;
  const keysIn = (text) =>
    Object.fromEntries(
      Array.from(text.matchAll(/`(\w+): ([\w-]+)`/g), ([, key, value]) => [
        key,
        /^-?\d|true/.test(value) ? JSON.parse(value) : value,
      ]),
    );
  const steps = Array.from(message.matchAll(/((?:`\w+: [\w-]+`(?: and )?)+) on `(\w+)`/g));
  const renamed =
    /Or give (.*) another `name`/.exec(message)?.[1] ?? (message.includes("Give yours another") ? "all" : undefined);
  const override = /instead, write (.*)/.exec(message)?.[1];
  return [
    steps.length > 0 &&
      entries.map((one) => ({ ...one, ...keysIn(steps.find((step) => step[2] === functorOf(one))?.[1] ?? "") })),
    renamed &&
      entries.map((one, n) =>
        renamed === "all" || renamed.includes(`\`${functorOf(one)}\``) ? { ...one, name: `renamed${n}` } : one,
      ),
    override &&
      entries.map((one) => ({
        ...one,
        ...keysIn(override),
        ...(override.includes("remove its `types`") && { types: undefined }),
      })),
  ].filter(Boolean);
}

test("in random libraries, one round of priorities settles a name, and new names settle a group", async () => {
  const overload = fc.record({
    params: fc.constantFrom(
      { a: "register" },
      { a: "imask" },
      { a: "int" },
      { a: "element" },
      { a: "register", rest: "int..." },
    ),
    priority: fc.integer({ min: 0, max: 1 }),
  });
  let tried = 0;
  for (const list of fc.sample(fc.array(overload, { minLength: 2, maxLength: 5 }), { seed: 3, numRuns: 25 })) {
    const entries = list.map((one, id) =>
      primitive({ name: "foo", functor: id ? `foo${id}` : "foo", portable: `return ${id};`, ...one }),
    );
    const check = async (some) => errorsIn(await checkYaml(family(some), { targets: "scalar" }));
    const [fault] = await check(entries);
    if (!fault) continue;
    const [byPriority, byName] = afterEachFix(entries, fault);
    expect(await check(byPriority), fault.message).toEqual([]);
    expect((await check(byName)).map(({ message }) => message).join()).not.toContain(fault.message.split("\n").at(-2));
    tried++;
  }
  expect(tried).toBeGreaterThan(10);
});

const BINARY = { params: { a: "register", b: "register" }, returns: "register", portable: "return a;" };

test.each([
  ["a tie with a built-in overload", { name: "sub", functor: "mine", priority: 1, ...BINARY }, 3],
  [
    "a higher priority, and other parameters",
    { name: "sub", functor: "mine", priority: 9, ...BINARY, params: { p: "register", rest: "register..." } },
    2,
  ],
  ["a built-in functor", { name: "sub", ...BINARY }, 2],
])("every fix for %s works", (_, fields, count) => {
  const entries = [primitive(fields)];
  const fixed = afterEachFix(entries, errorsIn(besideBuiltIn(entries))[0]);
  expect(fixed.map((one) => errorsIn(besideBuiltIn(one)))).toEqual(Array(count).fill([]));
});

test("an overload that loses its name is warned of", async () => {
  const entries = [
    primitive({ name: "foo", priority: 1, params: { a: "register" } }),
    primitive({ name: "foo", functor: "fooMany", params: { rest: "register..." } }),
  ];
  const { ok, diagnostics } = await checkYaml(family(entries));
  expect([ok, diagnostics]).toMatchObject([
    true,
    [{ code: "collision/lost-name", message: expect.stringContaining("reachable only as `fooMany`") }],
  ]);
});

test("a target on which built-in overloads collide is one error, in the target", async () => {
  const target = "target: flat\nsummary: A test.\nextends: scalar\nrepresentation: { mask: number }\n";
  const { diagnostics } = await checkYaml(target, { builtin: true, targets: "flat" });
  expect(diagnostics).toMatchObject([
    { code: "collision/aliased", message: expect.stringContaining("Remove `representation.mask`") },
  ]);
  expect(placesOf(diagnostics[0])).toEqual(["1:1"]);
});
