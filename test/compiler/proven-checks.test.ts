import { expect, test } from "vitest";
import { readLibrary } from "../../generator/api/library.js";
import { createEnvironment } from "../../generator/compile/environment.js";
import { forEachStatement } from "../../generator/compile/ir/walk.js";
import { kernelsOf, lowerKernel } from "../../generator/compile/kernels.js";
import { readModule, SIMD_MODULE } from "../../generator/compile/source/modules.js";
import { BUILTIN_PACKAGE } from "../../generator/model/paths.js";
import { fileSnippet } from "../../generator/model/snippet.js";
import { IMPORTS } from "../support/kernels.js";

/** The arrays of the checks that are left. On `reference` no check is hoisted, so each one that is gone was proven. */
function checksIn(body) {
  const library = readLibrary(BUILTIN_PACKAGE);
  const source = `${IMPORTS}export function run(a: Float32Array, b: Float32Array, n: int): void { ${body} }`;
  const [kernel] = kernelsOf(readModule(fileSnippet("kernel.ts", source), false, () => SIMD_MODULE)).value;
  const target = library.targets.find(({ name }) => name === "reference");
  const checked = [];
  forEachStatement(lowerKernel(kernel, createEnvironment(library, target, "kernel")).statements, (statement) => {
    if (statement.kind === "check") checked.push(statement.array.sourceName);
  });
  return checked.join(" ");
}

test.each([
  ["a counter below the length", "for (let i = 0; i < a.length; i++) a[i] = 1;", ""],
  ["a counter that reaches the length", "for (let i = 0; i <= a.length; i++) a[i] = 1;", "a"],
  ["a counter that starts below 0", "for (let i = -1; i < a.length; i++) a[i] = 1;", "a"],
  ["a counter that starts anywhere", "for (let i = n; i < a.length; i++) a[i] = 1;", "a"],
  ["a step of either sign", "for (let i = 0; i < a.length; i += n) a[i] = 1;", "a"],
  ["a step before the access", "for (let i = 0; i < a.length; ) { i++; a[i] = 1; }", "a"],
  ["another array", "for (let i = 0; i < a.length; i++) b[i] = a[i];", "b"],
  ["equal lengths", "if (a.length !== b.length) return; for (let i = 0; i < a.length; i++) b[i] = a[i];", ""],
  ["a longer array", "if (b.length < a.length) return; for (let i = 0; i < a.length; i++) b[i] = a[i];", ""],
  ["a shorter array", "if (b.length > a.length) return; for (let i = 0; i < a.length; i++) b[i] = a[i];", "b"],
  ["the lesser length", "const end = Math.min(a.length, b.length); for (let i = 0; i < end; i++) b[i] = a[i];", ""],
  ["a neighbour inside", "for (let i = 0; i + 1 < a.length; i++) a[i] = a[i + 1];", ""],
  ["a neighbour outside", "for (let i = 0; i + 1 < a.length; i++) a[i] = a[i + 2];", "a"],
  ["a whole vector", "for (let i = 0; i + 4 <= a.length; i += 4) f32.store(a, i, f32.zero());", ""],
  ["most of a vector", "for (let i = 0; i + 3 <= a.length; i += 4) f32.store(a, i, f32.zero());", "a"],
  ["a second access to one place", "a[n] = a[n] + 1;", "a"],
  ["an earlier range that covers", "checkRange(a, n, 3); a[n + 2] = 1;", "a"],
  ["an earlier range that does not", "checkRange(a, n, 3); a[n + 3] = 1;", "a a"],
  ["both tests of `&&`", "if (n >= 0 && n < a.length) a[n] = 1;", ""],
  ["either test of `||`", "if (n >= 0 || n < a.length) a[n] = 1;", "a"],
  ["a check on one branch only", "if (b.length > 0) a[n] = 1; a[n] = 2;", "a a"],
  ["a sum that may wrap", "const j: int = n + 4; if (n >= 0 && j <= a.length) a[n] = 1;", "a"],
])("the checks that stay after %s", (_, body, left) => {
  expect(checksIn(body)).toBe(left);
});
