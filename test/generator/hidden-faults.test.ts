import { spawnSync } from "node:child_process";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { check } from "../../generator/index.js";
import { BUILTIN_PRIMITIVES, PACKAGE_ROOT } from "../../generator/model/paths.js";
import { checkYaml, demo, family, primitive } from "../support/definitions.js";
import { workspace } from "../support/workspace.js";

const UNARY = "params: { a: register }\nreturns: register\n";
const onScalar = (body) =>
  demo(`${UNARY}portable: return a;\ndefinitions:\n  - target: scalar\n    implementation: |\n      ${body}`);
const cTarget = (lines) => `target: wider\nsummary: A test.\nextends: sse4\n${lines}\n`;

test.each([
  ["a body that is a string", onScalar('"a + a"'), "kernel/type", 12, "Type 'string' is not assignable"],
  ["a boolean for a register", onScalar("const b = a > 0; return b;"), "kernel/type", 12, "wrong type"],
  ["a bigint that meets a number", onScalar("a + 1n"), "kernel/type", 12, "'number' and '1n'"],
  [
    "a reference that is a string",
    demo(`${UNARY}portable: return a;\nreference: '"a"'`),
    "kernel/type",
    9,
    "wrong type",
  ],
  [
    "a lane for a vector",
    demo(`${UNARY}portable: return a;\nreference: { body: "a[0]" }`),
    "kernel/type",
    9,
    "wrong type",
  ],
  [
    "a primitive in a branch that is never taken",
    demo(`${UNARY}portable: "return V.isFloat ? a : V.fooo(a);"`),
    "kernel/unknown-primitive",
    8,
    "Did you mean `foo`?",
  ],
  [
    "the same, of a relative",
    demo(`${UNARY}portable: "return V.lanes > 0 ? a : V.Signed.nothing(a);"`),
    "kernel/unknown-primitive",
    8,
    "nothing",
  ],
  [
    "a template for a parameter",
    demo("params: { k: { role: immediate, below: 8 } }\nreturns: int\nportable: return {{k}};"),
    "template/unsupported",
    8,
    "Write `k`.",
  ],
  [
    "a template for a fact",
    demo("returns: int\nportable: return {{bits}};"),
    "template/unsupported",
    7,
    "Write `V.bits`.",
  ],
  ["flags without a probe", cTarget("features: [-mxop]"), "target/probe", 4, "without `-mxop`"],
])("check finds %s", async (_, text, code, line, message) => {
  const { diagnostics } = await checkYaml(text, { targets: "scalar" });
  expect(diagnostics).toMatchObject([{ code, message: expect.stringContaining(message), locations: [{ line }] }]);
});

test.each([
  onScalar("let b = 0; b = a; const twice = (x) => x + x; return twice(b);"),
  demo(`${UNARY}portable: "return a; // {{not}} a template"`),
  cTarget("features: [-mtune=native, -DMINE]"),
  cTarget('features: [-mxop]\nprobe: __builtin_cpu_supports("xop")'),
])("and passes sound input (%#)", async (text) => {
  expect((await checkYaml(text, { targets: "scalar" })).diagnostics).toEqual([]);
});

test.each(["array[index] = v;", "return (array[index] = v);"])("a body with no result may be `%s`", async (body) => {
  const storing = primitive({
    name: "put",
    params: { array: { role: "array", writable: true }, index: "index", v: "register" },
    returns: undefined,
    portable: undefined,
    bounds: "checkRange(array, index, V.lanes);",
    reference: { body: "for (const lane of V.laneIndexes) array.set(index + lane, v[lane]);" },
    definitions: [{ target: "scalar", implementation: body }],
  });
  expect((await checkYaml(family([storing]), { targets: "scalar" })).diagnostics).toEqual([]);
});

// The built-in definitions are spared some checks, so only a copy shows that those refuse nothing sound.
test("a copy of the whole library passes as a user's", async () => {
  const copy = workspace().path("copy");
  cpSync(BUILTIN_PRIMITIVES, copy, { recursive: true });
  const { diagnostics } = await check({ dirs: [copy], builtin: false, targets: "scalar simd128" });
  expect(diagnostics).toEqual([]);
});

describe("limits", () => {
  const chain = (length, nameOf, callOf) =>
    family(
      Array.from({ length }, (_, n) =>
        primitive({
          name: nameOf(n),
          params: { a: "int" },
          portable: n === 0 ? "return a + 1;" : `return ${callOf(`V.${nameOf(n - 1)}`)};`,
        }),
      ),
    );
  const codesOf = async (text) => (await checkYaml(text, { targets: "none" })).diagnostics.map(({ code }) => code);

  test.each([(n) => `p${1000 + n}`, (n) => `p${9000 - n}`])(
    "a chain's does not depend on its names (%#)",
    async (nameOf) => {
      expect(await codesOf(chain(100, nameOf, (f) => `${f}(a)`))).toEqual([]);
      expect(await codesOf(chain(101, nameOf, (f) => `${f}(a)`))).toEqual(["limit/nesting"]);
    },
  );

  test("bodies that each call the last twice are one error", async () => {
    const { diagnostics } = await checkYaml(
      chain(
        40,
        (n) => `p${n}`,
        (f) => `${f}(${f}(a))`,
      ),
      { targets: "scalar" },
    );
    expect(diagnostics).toMatchObject([
      { code: "limit/size", message: expect.stringContaining("limit of 5,000 operations") },
    ]);
  });
});

test.skipIf(process.platform === "win32")("a reader that leaves early causes no stack trace", () => {
  const command = `"${process.execPath}" "${join(PACKAGE_ROOT, "bin/lanesmith.js")}" --help | true`;
  expect(spawnSync("sh", ["-c", command], { encoding: "utf8" }).stderr).toBe("");
});
