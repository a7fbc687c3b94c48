import { afterEach, describe, expect, test, vi } from "vitest";
import { openLibrary } from "../../generator/api/open.js";
import { checkCDefinitions } from "../../generator/build/native/check.js";
import { build, generate, test as testDefinitions } from "../../generator/index.js";
import { NATIVE_TARGETS } from "../support/native.js";
import { placesOf, workspace } from "../support/workspace.js";

const onX86 = describe.skipIf(!NATIVE_TARGETS.includes("sse4"));

afterEach(() => vi.unstubAllEnvs());

function folderWith(text) {
  return workspace({ "defs/demo.yaml": text }).path("defs");
}

test("a C target that cannot run is skipped, not passed", async () => {
  vi.stubEnv("CC", "/no/such/compiler");
  const result = await testDefinitions({ primitives: "zero", types: "u8", targets: "scalar sse4 neon" });
  expect(result.targets.map(({ target }) => target)).toEqual(["scalar"]);
  const reasons = result.skipped.map(({ reason }) => reason).sort();
  expect(reasons).toEqual([expect.stringMatching(/--emulate/), expect.stringMatching(/^No C compiler/)]);
});

onX86("lanesmith test", () => {
  const element = (name, implementation) => `
  - name: ${name}
    summary: One element.
    types: i32
    params: { array: array, index: index }
    returns: element
    bounds: checkRange(array, index, 1);
    reference: { body: array.get(index) }
    portable: return array[index];
    definitions: [{ target: sse4, implementation: "${implementation}" }]`;

  test("catches a read just outside an array, and a need for alignment", async () => {
    const dirs = [
      folderWith(
        `family: demo\nprimitives:${[
          element("readsAfter", "(void)*(const volatile char *)(array + index + 1); return array[index];"),
          element("readsBefore", "(void)((const volatile char *)(array + index))[-1]; return array[index];"),
          element("needsAlignment", "return (uintptr_t)array % 16 ? 0 : array[index];"),
          element("readsRight", "array[index]"),
        ].join("")}`,
      ),
    ];
    const { failures, targets } = await testDefinitions({ dirs, targets: "sse4" });
    expect(targets).toMatchObject([{ functions: 4, failed: 3 }]);
    expect(failures.map(({ functor, message }) => [functor, message])).toEqual([
      ["needsAlignment", expect.stringMatching(/depends on where its arrays lie|the result is 0/)],
      ["readsAfter", expect.stringMatching(/touched memory outside its arrays/)],
      ["readsBefore", expect.stringMatching(/touched memory outside its arrays/)],
    ]);
  });

  test("with --sanitize catches undefined behaviour that gives the right result", async () => {
    const dirs = [
      folderWith(`family: demo
primitives:
  - { name: plus, summary: Adds., types: i32, params: { a: element, b: element }, returns: element,
      reference: { body: a + b }, portable: return (a + b) | 0;, definitions: [{ target: sse4, implementation: a + b }] }`),
    ];
    expect((await testDefinitions({ dirs, targets: "sse4" })).ok).toBe(true);
    const { failures } = await testDefinitions({ dirs, targets: "sse4", sanitize: true });
    expect(failures).toMatchObject([{ functor: "plus", message: expect.stringMatching(/signed integer overflow/) }]);
  });
});

onX86("a C error", () => {
  const errorsIn = async (body) => {
    const text = `family: demo
primitives:
  - name: faulty
    summary: A test.
    types: [i32, u32]
    params: { a: register }
    returns: register
    portable: return a;
    definitions:
      - target: sse4
        implementation: |
${body.replace(/^/gm, "          ")}`;
    const { value } = openLibrary({ dirs: [folderWith(text)] });
    const found = await checkCDefinitions(value, ({ file }) => file === "demo.yaml");
    return found.map((one) => [...placesOf(one), one.message]);
  };

  test("is reported once, at its line, also after a block of the template", async () => {
    const body = "{{#each laneIndexes}}\na = _mm_add_epi32(a, a);\n{{/each}}\nreturn _mm_abs_epi33(a);";
    expect(await errorsIn(body)).toEqual([
      ["15:11", expect.stringMatching(/^i32.faulty does not compile for sse4: .*_mm_abs_epi33/)],
    ]);
  });

  test("is found for an instruction that the target lacks", async () => {
    expect(await errorsIn("a = _mm_abs_epi32(a);\nreturn _mm_sllv_epi32(a, a);")).toEqual([
      ["13:11", expect.stringMatching(/_mm_sllv_epi32/)],
    ]);
  });
});

onX86("a library with a C target of its own", () => {
  const DEFINITIONS = `
target: custom
summary: SSE4 and more.
extends: sse4
rank: 45
probe: "true"
optional:
  present: { features: [-DPRESENT], macro: PRESENT, probe: "true" }
  absent: { features: [-DABSENT], macro: ABSENT, probe: "false" }
---
target: never
summary: Runs nowhere.
extends: custom
probe: "false"
---
target: child
summary: Runs only where its parent does.
extends: never
probe: "true"
---
family: demo
primitives:
  - name: which
    summary: Tells which definition ran.
    types: i32
    returns: int
    portable: return 0;
    definitions:
      - { target: custom, implementation: "1" }
      - { target: custom, requires: present, implementation: "2" }
  - name: fromTable
    summary: Fails inside a function.
    types: i32
    params: { n: int }
    returns: int
    cold: true
    portable: |
      if (n < 0) throw new RangeError("negative");
      return n;
`;

  test("uses an optional feature only where it is asked for and passes its probe", async () => {
    const project = workspace({
      "defs/demo.yaml": DEFINITIONS,
      "k.ts": `import { i32, type int } from "./library/dist/simd.js";
        export function which(n: int): number { return i32.which() + i32.fromTable(n); }`,
    });
    const options = { types: "i32", primitives: "which,fromTable", targets: "min custom never child" };
    const generated = await generate({ dirs: [project.path("defs")], out: project.path("library"), ...options });
    expect(generated.diagnostics).toEqual([]);
    const outcomeOf = async (targets) => {
      const { diagnostics } = await build({ files: [project.path("k.ts")], out: project.path(targets), targets });
      expect(diagnostics).toEqual([]);
      const { which } = await project.import(`${targets}/k.js`);
      expect(() => which(-1)).toThrow(new RangeError("i32.fromTable: negative"));
      return [which.target, which(0)];
    };
    expect(await outcomeOf("custom,child")).toEqual(["custom", 1]);
    expect(await outcomeOf("custom+present")).toEqual(["custom+present", 2]);
    expect(await outcomeOf("custom+present+absent")).toEqual(["custom", 1]);
  });
});
