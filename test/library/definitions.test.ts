import { expect, test } from "vitest";
import { test as testDefinitions } from "../../generator/index.js";

const TARGETS = ["reference", "scalar", "simd128", "relaxed"];

test("every built-in primitive agrees with its reference and examples", { timeout: 600_000 }, async () => {
  const { failures, diagnostics, skipped, targets } = await testDefinitions({ targets: TARGETS });
  expect({ failures, diagnostics, skipped }).toEqual({ failures: [], diagnostics: [], skipped: [] });
  expect(targets.map(({ target }) => target)).toEqual(TARGETS);
  const [{ functions: all }] = targets;
  expect(all).toBeGreaterThan(1000);
  for (const { functions, holes } of targets) expect(functions + holes).toBe(all);
});
