import fc from "fast-check";
import { expect, test } from "vitest";
import { analyze } from "../../generator/api/analyze.js";
import { renderPackage } from "../../generator/render/package.js";
import { checkYaml, family, primitive } from "../support/definitions.js";
import { workspace } from "../support/workspace.js";

const TYPES = ["u8", "i64"];
const ROLES = ["register", "mask", "imask", "element", "int", "boolean"];

const overloads = fc
  .array(
    fc.record({
      required: fc.array(fc.constantFrom(...ROLES), { maxLength: 2 }),
      optional: fc.array(fc.constantFrom("int", "element", "boolean"), { maxLength: 1 }),
      rest: fc.option(fc.constantFrom(...ROLES), { freq: 2 }),
      priority: fc.integer({ min: 0, max: 2 }),
      types: fc.subarray(TYPES, { minLength: 1 }),
    }),
    { minLength: 2, maxLength: 6 },
  )
  .map((list) => list.map((overload, id) => ({ ...overload, id, functor: id === 0 ? "foo" : `foo${id}` })));

function toPrimitive({ id, functor, required, optional, rest, priority, types }) {
  const params = Object.fromEntries([
    ...required.map((role, position) => [`a${position}`, role]),
    ...optional.map((role) => ["b", { role, default: role === "boolean" ? true : 1 }]),
    ...(rest ? [["rest", `${rest}...`]] : []),
  ]);
  return primitive({ name: "foo", functor, params, priority, types, portable: `return ${id};` });
}

// The oracle shares nothing with the analysis: it makes every call of up to four arguments, and tries each overload.
const inKernels = (role, type) => ({ int: "number", element: type === "i64" ? "bigint" : "number" })[role] ?? role;
const onScalar = (role, type) =>
  ({ register: inKernels("element", type), mask: "boolean", imask: "number" })[role] ?? inKernels(role, type);

function callsOf(values, length) {
  return length === 0
    ? [[]]
    : [[], ...callsOf(values, length - 1).flatMap((call) => values.map((value) => [value, ...call]))];
}

function bruteForce(candidates, type, kindOf) {
  const fits = ({ required, optional, rest }, call) =>
    call.length >= required.length &&
    call.every((value, position) => value === kindOf([...required, ...optional][position] ?? rest, type));
  const outcome = { involved: new Set(), losers: new Set(), isTied: false };
  for (const call of callsOf([...new Set(ROLES.map((role) => kindOf(role, type)))], 4)) {
    const fitting = candidates.filter((overload) => fits(overload, call));
    if (fitting.length < 2) continue;
    const best = fitting.filter(({ priority }) => fitting.every((other) => other.priority <= priority));
    for (const overload of fitting) outcome.involved.add(overload.functor);
    if (best.length > 1) outcome.isTied = true;
    else for (const overload of fitting) if (overload !== best[0]) outcome.losers.add(overload.functor);
  }
  return { ...outcome, isSettled: !outcome.isTied && !outcome.losers.has("foo") };
}

test("the analysis agrees with trying every call", async () => {
  const seen = new Set();
  const property = fc.asyncProperty(overloads, async (list) => {
    const { ok, collisions } = await checkYaml(family(list.map(toPrimitive)));
    let isValid = true;
    for (const type of TYPES) {
      const compare = (expected, target) => {
        const found = collisions.filter((one) => one.target === target && one.types.includes(type));
        // A collision lists the members of its group over all its types.
        const functors = found.flatMap((one) => one.functors);
        expect(functors).toEqual(expect.arrayContaining([...expected.involved]));
        expect(found.length > 0).toBe(expected.involved.size > 0);
        expect(found.every(({ settled }) => settled)).toBe(expected.isSettled);
        if (found.length > 0) seen.add(`${target} ${expected.isSettled}`);
        isValid &&= expected.isSettled;
      };
      const own = list.filter(({ types }) => types.includes(type));
      const ambiguous = bruteForce(own, type, inKernels);
      compare(ambiguous, null);
      const survivors = own.filter(({ functor }) => !ambiguous.losers.has(functor));
      if (!ambiguous.isTied) compare(bruteForce(survivors, type, onScalar), "scalar");
    }
    expect(ok).toBe(isValid);
  });
  await fc.assert(property, { seed: 20_260_101, numRuns: 300 });
  expect([...seen].sort()).toEqual(["null false", "null true", "scalar false", "scalar true"]);
});

test("the order of folders, files and definitions changes neither the output nor the verdict", async () => {
  const definitions = [
    { target: "scalar", types: "u8", implementation: "1" },
    { target: "simd128", implementation: "(i32.const 2)" },
    { target: "relaxed", types: "u8", implementation: "(i32.const 3)" },
  ];
  const extra = primitive({ name: "bar", types: TYPES, definitions });
  const outcomeOf = async (primitives, folders) => {
    const project = workspace();
    for (const [part, folder] of folders.entries()) {
      const own = primitives.filter(({ name, functor = name }) => functor.charCodeAt(functor.length - 1) % 3 === part);
      project.write(`${folder}/part${part}.yaml`, family(own, `family${part}`));
    }
    const { checked, diagnostics, collisions } = await analyze({
      dirs: folders.toSorted().map((one) => project.path(one)),
      builtin: false,
    });
    return {
      files: checked && renderPackage(checked, { name: "demo" }),
      codes: diagnostics.map(({ code }) => code).sort(),
      collisions,
    };
  };
  const shuffled = (items) => fc.shuffledSubarray(items, { minLength: items.length });
  const cases = overloads.chain((list) =>
    shuffled(definitions).chain((reordered) =>
      fc.tuple(
        fc.constant([...list.map(toPrimitive), extra]),
        shuffled([...list.map(toPrimitive), { ...extra, definitions: reordered }]),
        shuffled(["a", "b", "c"]),
      ),
    ),
  );
  const verdicts = new Set();
  const property = fc.asyncProperty(cases, async ([original, reordered, folders]) => {
    const expected = await outcomeOf(original, ["a", "b", "c"]);
    expect(await outcomeOf(reordered, folders)).toEqual(expected);
    verdicts.add(expected.files !== undefined);
  });
  await fc.assert(property, { seed: 7, numRuns: 30 });
  expect(verdicts.size).toBe(2);
});
