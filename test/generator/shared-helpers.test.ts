import { expect, test } from "vitest";
import { stringify } from "yaml";
import { check } from "../../generator/index.js";
import { primitive } from "../support/definitions.js";
import { placesOf, workspace } from "../support/workspace.js";

async function diagnosticsOf(shared, user) {
  const project = workspace({
    "defs/shared.yaml": `family: shared\nhelpers: |\n  ${shared}\n`,
    "defs/user.yaml": stringify({
      family: "user",
      ...user,
      primitives: [primitive({ name: "foo", portable: "return twice(ONE);" })],
    }),
  });
  return (await check({ dirs: [project.path("defs")], builtin: false })).diagnostics;
}

const TWICE = "function twice(n: int): int { return 2 * n; }";
const helpers = "const ONE = 1;";

test("a file sees the helpers of the families that it uses, and of no others", async () => {
  expect(await diagnosticsOf(TWICE, { uses: ["shared"], helpers })).toEqual([]);
  expect(await diagnosticsOf(TWICE, { helpers })).toMatchObject([{ message: expect.stringContaining("`twice`") }]);
});

test("a fault in a shared helper is reported in its own file", async () => {
  const [fault] = await diagnosticsOf("function twice(n: int): int { return (2; }", { uses: ["shared"], helpers });
  expect(fault.locations[0].file).toMatch(/shared\.yaml$/);
  expect(placesOf(fault)).toEqual(["3:42"]);
});

test.each([
  [{ uses: ["shard"], helpers }, "No family `shard` has helpers. Did you mean `shared`?"],
  [{ uses: ["shared"], helpers: `${helpers}\n${TWICE}` }, "The helper `twice` is declared twice"],
])("%j is refused", async (user, message) => {
  expect(await diagnosticsOf(TWICE, user)).toMatchObject([{ message: expect.stringContaining(message) }]);
});
